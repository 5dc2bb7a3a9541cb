from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy

from apps.actions.study import current_whole
from apps.engine.discussion.cells import voted_cells
from apps.engine.study.control_plan import plan_lines
from apps.exchange.approval.stamps import stamp_of
from apps.exchange.exporting.versions import chosen_revision
from apps.exchange.exports import exported_study
from apps.exchange.originals import find_original
from apps.exchange.workbooks.keeping import is_large
from apps.projects.access import can_export_ratings, can_view, project_view
from apps.projects.models import Member
from apps.spreadsheets.forms import LAYOUTS, default_layout
from apps.spreadsheets.forms.entries import high_vote_rows
from apps.spreadsheets.forms.layouts import column_labels

LAYOUT_HINTS = {
    "aiag-vda": gettext_lazy("Three levels of structure and function, then failures, risk and optimisation."),
    "aiag-4": gettext_lazy("The classic form, with the RPN before and after the actions."),
    "worksheet": gettext_lazy("Only the columns that this project uses, or those that you choose."),
}


@project_view(can_view)
def export_page(request: HttpRequest, me: Member) -> HttpResponse:
    revision = chosen_revision(request, me)
    study = exported_study(me.project, revision) if revision else current_whole(me.project).study
    context = {
        "revision": revision,
        "stamp": stamp_of(me.project, revision),
        "revisions": me.project.revisions.defer("document_json", "snapshot_json"),
        "layouts": [(layout, LAYOUT_HINTS[key]) for key, layout in LAYOUTS.items()],
        "default_layout": default_layout(study),
        "columns": column_labels(study),
        "undecided": sum(cell.decided is None for cell in voted_cells(study)),
        "disputed": int(high_vote_rows(study).sum()),
        "outdated": sum(bool(row.outdated_after) for row in study.failure_modes),
        "has_plan": bool(plan_lines(study)),
        "original": find_original(me.project),
        "is_large": is_large(study),
        "can_export_ratings": can_export_ratings(me),
    }
    return render(request, "exporting/page.html", context)
