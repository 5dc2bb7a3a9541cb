from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.engine.errors import InputError
from apps.exchange.approval.sending import MAX_APPROVERS
from apps.languages.typed_dates import date_field
from apps.projects.forms import line, paragraph

LEAST_LINES = 2
PARTS = ("username", "capacity")


class SendForm(forms.Form):
    """An approver's fields are named as the service names their place, so that a refusal lands beside its cause."""

    name = line(_("Revision"))
    note = paragraph(_("Note to the approvers"))
    review_date = date_field(_("Next review, once it is approved"))

    def __init__(
        self, approvers: list[dict[str, str]], values: dict[str, Any], *, is_bound: bool, least_lines: int = LEAST_LINES
    ) -> None:
        self.approvers = approvers
        self.line_count = min(max(len(approvers) + 1, least_lines), MAX_APPROVERS)
        values = values | {_place(index, part): one[part] for index, one in enumerate(approvers) for part in PARTS}
        super().__init__(values if is_bound else None, initial=values)
        for index in range(self.line_count):
            account = self.fields[_place(index, "username")] = line(_("Username or e-mail address"), required=False)
            account.widget.attrs["list"] = "accounts"
            self.fields[_place(index, "capacity")] = line(_("Capacity"), required=False)

    @classmethod
    def posted(cls, data: Any) -> "SendForm":
        """Empty lines are dropped. Asking for another line sends nothing."""
        lines = ({part: data.get(_place(index, part), "").strip() for part in PARTS} for index in range(MAX_APPROVERS))
        approvers = [one for one in lines if any(one.values())]
        values = {name: data.get(name, "") for name in cls.base_fields}
        if "more" not in data:
            return cls(approvers, values, is_bound=True)
        shown = sum(_place(index, "username") in data for index in range(MAX_APPROVERS))
        return cls(approvers, values, is_bound=False, least_lines=shown + 1)

    def lines(self) -> list[list[forms.BoundField]]:
        return [[self[_place(index, part)] for part in PARTS] for index in range(self.line_count)]

    def refuse(self, error: InputError) -> None:
        self.add_error(error.place if error.place in self.fields else None, error.message)


class ReviewDateForm(forms.Form):
    review_date = date_field(_("Next review"))


class AnswerForm(forms.Form):
    comment = paragraph(_("Comment"), rows=3, help_text=_("Needed if you return it."))


def _place(index: int, part: str) -> str:
    return f"approvers[{index}].{part}"
