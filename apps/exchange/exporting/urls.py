from django.urls import path

from apps.exchange.exporting.page import export_page
from apps.exchange.views import downloads
from apps.exchange.workbooks.views import workbook_progress
from apps.projects.web import PROJECT

routes = [
    path(f"{PROJECT}export/", export_page, name="export"),
    path(f"{PROJECT}export/form.xlsx", downloads.form, name="form"),
    path(f"{PROJECT}export/control-plan.xlsx", downloads.control_plan, name="plan_form"),
    path(f"{PROJECT}export/workbook/", workbook_progress, name="workbook_progress"),
]
