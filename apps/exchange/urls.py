from django.urls import path

from apps.exchange.approval import urls as approval
from apps.exchange.exporting import urls as exporting
from apps.exchange.pdf.download import report_pdf
from apps.exchange.updating import urls as updating
from apps.exchange.views import downloads, history, importing, report
from apps.projects.web import PROJECT

REVISION = f"{PROJECT}revisions/<int:revision_id>/"

app_name = "exchange"
urlpatterns = [
    path("import/", importing.upload_page, name="import"),
    path("import/<uuid:upload_id>/", importing.preview, name="preview"),
    path(f"{PROJECT}history/", history.history, name="history"),
    path(f"{PROJECT}copy/", history.copy, name="copy"),
    path(f"{PROJECT}revisions/", history.new_revision, name="new_revision"),
    path(REVISION, history.revision_page, name="revision"),
    path(f"{REVISION}changes/", history.revision_changes, name="changes"),
    path(f"{REVISION}study.json", downloads.revision_file, name="revision_file"),
    path(f"{PROJECT}report/", report.report_page, name="report"),
    path(f"{PROJECT}report.pdf", report_pdf, name="report_pdf"),
    path(f"{PROJECT}report/pareto.svg", report.pareto_chart, name="pareto_chart"),
    path(f"{PROJECT}export/workbook.xlsx", downloads.workbook, name="workbook"),
    path(f"{PROJECT}export/worksheet.csv", downloads.worksheet_csv, name="worksheet_csv"),
    path(f"{PROJECT}export/study.json", downloads.study_file, name="study_file"),
    *approval.routes,
    *exporting.routes,
    *updating.routes,
]
