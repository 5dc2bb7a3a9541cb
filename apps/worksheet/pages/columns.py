"""The project's own columns and its classes. Each has a small form of its own."""

from collections import Counter
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from apps.engine.fields import fold, read_whole_number
from apps.engine.limits import MAX_OWN_COLUMNS
from apps.engine.study.own_columns import OwnColumn
from apps.projects.access import can_facilitate, project_view
from apps.projects.forms import line, paragraph
from apps.projects.models import Member
from apps.projects.web import errors_onto
from apps.ratings.study import current_study
from apps.worksheet import form_setup

KINDS = {"text": _("Text"), "number": _("Number"), "date": _("Date"), "choice": _("Choice")}


class ClassForm(forms.Form):
    name = line(_("Name"))

    def save(self, me: Member, old: str) -> None:
        if old:
            form_setup.rename_class(me, old, self.cleaned_data["name"])
        else:
            form_setup.add_class(me, self.cleaned_data["name"])


class ColumnForm(forms.Form):
    name = line(_("Name"))
    kind = forms.ChoiceField(label=_("Holds"), choices=list(KINDS.items()))
    choices = paragraph(_("Choices"), rows=3, help_text=_("One on each line."))

    def clean_choices(self) -> list[str]:
        return [choice for choice in self.cleaned_data["choices"].splitlines() if choice.strip()]

    def save(self, me: Member, old: str) -> None:
        if old:
            form_setup.change_column(me, old, self.cleaned_data)
        else:
            form_setup.add_column(me, self.cleaned_data)


FORMS: dict[str, type[ColumnForm | ClassForm]] = {"column": ColumnForm, "class": ClassForm}


@project_view(can_facilitate, ("GET", "POST"))
def columns(request: HttpRequest, me: Member) -> HttpResponse:
    data = request.POST
    sent: dict[tuple[str, str], forms.Form] = {}
    if "position" in data:
        position = read_whole_number(data["position"], "position", 0, MAX_OWN_COLUMNS)
        form_setup.move_column(me, data.get("old", ""), position)
        return redirect("structure:columns", me.project_id)
    if data.get("part") in FORMS:
        form = FORMS[data["part"]](data)
        if form.is_valid():
            with errors_onto(form):
                form.save(me, data.get("old", ""))
                return redirect("structure:columns", me.project_id)
        sent[data["part"], data.get("old", "")] = form
    return render(request, "structure/columns.html", _context(me, sent))


def _context(me: Member, sent: dict[tuple[str, str], forms.Form]) -> dict[str, Any]:
    me.project.refresh_from_db()
    study = current_study(me.project)
    filled = Counter(name for row in study.failure_modes for name in row.fields)
    classed = Counter(fold(row.special_class) for row in study.failure_modes)

    def entry(part: str, number: int, name: str, initial: dict[str, str], **details: Any) -> dict[str, Any]:
        form = sent.get((part, name)) or FORMS[part](initial=initial, auto_id=f"{part}_{number}_%s")
        return {"part": part, "name": name, "form": form, **details}

    own = [
        entry("column", number, column.name, _initial(column), kind=KINDS[column.kind], rows=filled[column.name])
        for number, column in enumerate(study.columns, start=1)
    ]
    classes = [
        entry("class", number, name, {"name": name}, rows=classed[fold(name)])
        for number, name in enumerate(study.classes, start=1)
    ]
    new = {"new_column": entry("column", 0, "", {}), "new_class": entry("class", 0, "", {})}
    return {"columns": own, "classes": classes, **new}


def _initial(column: OwnColumn) -> dict[str, str]:
    return {"name": column.name, "kind": column.kind, "choices": "\n".join(column.choices)}
