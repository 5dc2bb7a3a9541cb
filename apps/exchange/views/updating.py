"""Update from a file: choosing it, looking at what it would change, and settling conflicts."""

from dataclasses import dataclass
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.engine.errors import InputError
from apps.exchange.forms import UploadForm
from apps.exchange.models import UPLOAD_HOURS, Upload
from apps.exchange.updating.applying import ProjectHasChanged, apply_update
from apps.exchange.updating.changes import FILE, PROJECT, SAME
from apps.exchange.updating.preview import Preview, preview_update, read_newer_file
from apps.exchange.uploads import forget_expired_uploads, keep_upload
from apps.projects.access import can_facilitate, project_view
from apps.projects.models import Member
from apps.projects.web import errors_onto, page_of

CHOICE = "choice:"
# A form takes only so many fields. The others are settled all at once.
LISTED_CONFLICTS = 300
LISTED_WARNINGS = 50


@dataclass
class Answers:
    choices: dict[str, str]
    rest: str
    version: str
    # The doubtful rows that the page showed as one, and whose differences the user has therefore seen.
    shown_as_same: set[str]

    @classmethod
    def of(cls, request: HttpRequest) -> "Answers":
        sent = request.POST
        choices = {name.removeprefix(CHOICE): text for name, text in sent.dict().items() if name.startswith(CHOICE)}
        rest = sent.get("rest", "")
        return cls(choices, rest if rest in (PROJECT, FILE) else "", sent.get("version", ""), set(sent.getlist("same")))

    @property
    def same(self) -> set[str]:
        return {id for id, choice in self.choices.items() if choice == SAME}


@project_view(can_facilitate, methods=("GET", "POST"))
def choose_file(request: HttpRequest, me: Member) -> HttpResponse:
    forget_expired_uploads()
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid() and me.user:
        with errors_onto(form):
            upload = keep_upload(me.user, form.cleaned_data["file"])
            Upload.objects.filter(pk=upload.pk).update(target=me.project)
            return redirect("exchange:update_preview", me.project_id, upload.pk)
    return render(request, "updating/upload.html", {"form": form})


@project_view(can_facilitate, methods=("GET", "POST"))
def review(request: HttpRequest, me: Member, update_id: UUID) -> HttpResponse:
    forget_expired_uploads()
    upload = Upload.objects.filter(user=me.user, target=me.project, pk=update_id).first()
    if upload is None:
        gone = _("This upload is no longer here. A file is kept for %d hours; please choose it again.") % UPLOAD_HOURS
        return _ask_again(request, gone, status=404)
    if upload.project_id:
        return redirect("workspace:overview", upload.project_id)
    try:
        file = read_newer_file(me.project, bytes(upload.data), upload.filename, {})
    except InputError as error:
        return _ask_again(request, f"{upload.filename}: {error.message}")
    answers = Answers.of(request)
    preview, refusal = preview_update(me.project, file, answers.choices), ""
    if request.method == "POST":
        try:
            return _apply(request, me, upload, preview, answers)
        except InputError as error:
            refusal = error.message if isinstance(error, ProjectHasChanged) else str(error)
    return _show(request, preview, answers, refusal)


def _apply(request: HttpRequest, me: Member, upload: Upload, preview: Preview, answers: Answers) -> HttpResponse:
    if answers.version != preview.version:
        raise ProjectHasChanged(_("Nothing is applied yet: the project has changed meanwhile. Look at this again."))
    if answers.same - answers.shown_as_same:
        raise InputError("", _("Nothing is applied yet. This is what changes in the rows that you marked as the same."))
    if preview.comparison.unsettled and not answers.rest:
        raise InputError("", _("Nothing is applied yet. Settle each conflict first."))
    choices = {change.id: change.choice for change in preview.comparison.conflicts if change.choice}
    outcome = apply_update(me, preview.file, choices, conflicts=answers.rest, seen=answers.version)
    Upload.objects.filter(pk=upload.pk).update(project=me.project, data=b"")
    if outcome.revision is None:
        messages.info(request, _("Nothing in the project has changed."))
        return redirect("workspace:overview", me.project_id)
    messages.success(request, _("The project is updated. This revision has it as it was before."))
    return redirect("exchange:changes", me.project_id, outcome.revision.pk)


def _show(request: HttpRequest, preview: Preview, answers: Answers, refusal: str) -> HttpResponse:
    comparison = preview.comparison
    conflicts = sorted(comparison.conflicts, key=lambda change: change.part != "match")
    warnings = preview.file.warnings
    context = {
        "preview": preview,
        "counts": {kind: len(comparison.listed(kind)) for kind in ("new", "changed", "gone")},
        "conflicts": conflicts[:LISTED_CONFLICTS],
        "conflict_count": len(conflicts),
        "page": page_of(request, [change for change in comparison.changes if not change.doubt], 200),
        "warnings": warnings[:LISTED_WARNINGS],
        "warning_count": len(warnings),
        "answers": answers,
        "refusal": refusal,
    }
    return render(request, "updating/preview.html", context)


def _ask_again(request: HttpRequest, refusal: str, status: int = 200) -> HttpResponse:
    return render(request, "updating/upload.html", {"form": UploadForm(), "refusal": refusal}, status=status)
