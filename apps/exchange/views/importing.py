from typing import Any
from urllib.parse import urlencode
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt, csrf_protect
from django.views.decorators.http import require_http_methods

from apps.accounts.models import User
from apps.analysis.counts import count_modes, size_in_words
from apps.engine.errors import InputError
from apps.engine.study import Study, group_values, parse_study
from apps.engine.study.panel import Panel
from apps.exchange.corrections import PreviewForm, choices_of
from apps.exchange.forms import ImportOptionsForm, UploadForm, too_large_message
from apps.exchange.models import UPLOAD_HOURS, Upload
from apps.exchange.uploads import forget_expired_uploads, import_upload, keep_upload
from apps.projects.web import errors_onto, page_of
from apps.rankings.scoring import value_text
from apps.spreadsheets.limits import MAX_FILE_BYTES, MAX_ROWS, MEGABYTE
from apps.spreadsheets.reading import Choices, LayoutError, Reading, read_file

FIRST_ROWS = 8
# What a form adds to the file that it carries, generously.
FORM_BYTES = 16_384


@never_cache
@login_required
@require_http_methods(["GET", "HEAD", "POST"])
# The CSRF check reads the whole body, so it waits until the body's stated size has passed.
@csrf_exempt
def upload_page(request: HttpRequest) -> HttpResponse:
    size = request.headers.get("Content-Length", "")
    if size.isdecimal() and int(size) > MAX_FILE_BYTES + FORM_BYTES:
        return _ask_for_a_file(request, too_large_message(), status=413)
    return _receive(request)


@csrf_protect
def _receive(request: HttpRequest) -> HttpResponse:
    forget_expired_uploads()
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        with errors_onto(form):
            return redirect("exchange:preview", keep_upload(_user(request), form.cleaned_data["file"]).pk)
    return _ask_for_a_file(request, form=form)


@never_cache
@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def preview(request: HttpRequest, upload_id: UUID) -> HttpResponse:
    forget_expired_uploads()
    user, corrections = _user(request), request.GET.dict()
    upload = user.uploads.filter(pk=upload_id).first()
    if upload is None:
        gone = _("This upload is no longer here. A file is kept for %d hours; please choose it again.") % UPLOAD_HOURS
        return _ask_for_a_file(request, gone, status=404)
    if upload.project_id:
        return redirect("workspace:overview", upload.project_id)
    reading, layout, refusal = None, None, ""
    try:
        choices = choices_of(corrections, user)
        reading = read_file(bytes(upload.data), upload.filename, choices)
        layout, content = reading.layout, _content(request, reading)
    except InputError as error:
        refusal = error.message if error.place == "file" else str(error)
        if not isinstance(error, LayoutError) and not corrections:
            return _ask_for_a_file(request, f"{upload.filename}: {refusal}")
        reading, layout, content = None, getattr(error, "layout", layout), {}
    form = PreviewForm(request.POST or None, user, corrections, layout, content.get("title", ""), content.get("header"))
    options = ImportOptionsForm(request.POST or None, user, content.get("study"))
    if form.is_valid():
        if reading is None or form.corrects_the_reading() or "import" not in request.POST:
            return _preview_again(request, form)
        if options.is_valid():
            with errors_onto(form):
                return _import(request, upload, reading, choices, form, options)
    context = {"upload": upload, "form": form, "layout": layout, "refusal": refusal, "corrections": corrections}
    return render(request, "exchange/preview.html", context | content | {"options": options})


def _user(request: HttpRequest) -> User:
    assert isinstance(request.user, User)
    return request.user


def _ask_for_a_file(
    request: HttpRequest, refusal: str = "", form: UploadForm | None = None, status: int = 200
) -> HttpResponse:
    limits = {"megabytes": MAX_FILE_BYTES // MEGABYTE, "max_rows": f"{MAX_ROWS:,}"}
    context = {"form": form or UploadForm(), "refusal": refusal, **limits}
    response = render(request, "exchange/upload.html", context, status=status)
    # A preview that updates itself has no place for this page.
    response["HX-Refresh"] = "true"
    return response


def _content(request: HttpRequest, reading: Reading) -> dict[str, Any]:
    """What the import would give."""
    study = parse_study(reading.document)
    first = study.with_rows(list(range(min(FIRST_ROWS, len(study.failure_modes)))))
    values = [[value_text(value) for value in row] for row in group_values(first).tolist()]
    return {
        "title": study.title,
        "header": study.header,
        "study": study,
        "own_columns": _own_columns(study),
        "modes": count_modes([row.mode for row in study.failure_modes]),
        "first_rows": list(zip(first.failure_modes, values, strict=True)),
        "rated": len(Panel.of(study).rows),
        "actions": sum(len(row.actions) for row in study.failure_modes),
        "left_out": sum(warning.left_out for warning in reading.warnings),
        "remarks": [warning.message for warning in reading.warnings if warning.row is None],
        "page": page_of(request, [warning for warning in reading.warnings if warning.row is not None], 200),
    }


def _own_columns(study: Study) -> list[tuple[str, str, str]]:
    """The name, the kind and the first value of each."""
    kinds = {"text": _("Text"), "number": _("Number"), "date": _("Date"), "choice": _("Choice")}
    first = {name: text for row in reversed(study.failure_modes) for name, text in row.fields.items()}
    return [(column.name, kinds[column.kind], first.get(column.name, "")) for column in study.columns]


def _preview_again(request: HttpRequest, form: PreviewForm) -> HttpResponse:
    if "import" in request.POST:
        messages.info(request, _("Nothing is imported yet. Check what your corrections give, and then import."))
    corrections = {name: text for name, text in form.revised().items() if name != "page"}
    return redirect(f"{request.path}?{urlencode(corrections)}")


def _import(
    request: HttpRequest,
    upload: Upload,
    reading: Reading,
    choices: Choices,
    form: PreviewForm,
    options: ImportOptionsForm,
) -> HttpResponse:
    title, header = form.cleaned_data["title"], form.header()
    project = import_upload(upload, reading, title, header=header, choices=choices, **options.options())
    done = _("Imported %s.") % size_in_words(list(project.failure_modes.values_list("mode", flat=True)))
    messages.success(request, f"{done} {_('The warnings are kept in the history.')}" if reading.warnings else done)
    return redirect("workspace:overview", project.pk)
