from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.brainstorm.models import Card
from apps.projects.forms import paragraph

# Between a cause and its work element, on a line of the form.
MARK = " @ "


class OpeningForm(forms.Form):
    item = forms.CharField(
        label=_("Item or step"),
        help_text=_("Choose one, or type a new one."),
        widget=forms.TextInput({"dir": "auto", "list": "items", "autocomplete": "off", "autofocus": True}),
    )
    function = paragraph(
        _("What should it do?"),
        rows=1,
        help_text=_("Members are prompted by its functions. Leave this empty if the worksheet has them."),
    )


class CardForm(forms.Form):
    name = paragraph(_("Failure mode"), rows=1, required=True)
    function = paragraph(_("Function"), rows=1)
    effects = paragraph(_("Effects"), rows=4, help_text=_("One on each line."))
    causes = paragraph(
        _("Causes"), rows=6, help_text=_("One on each line. After “ @ ” comes its work element, if any.")
    )

    def __init__(self, data: Any, card: Card) -> None:
        causes = [MARK.join(filter(None, [cause["text"], cause["element"]])) for cause in card.causes]
        lists = {"effects": "\n".join(card.effects), "causes": "\n".join(causes)}
        super().__init__(data, initial={"name": card.name, "function": card.function, **lists})
        self.card = card

    def wording(self) -> dict[str, Any]:
        causes = [self._cause(text) for text in self.cleaned_data["causes"].splitlines()]
        return self.cleaned_data | {"effects": self.cleaned_data["effects"].splitlines(), "causes": causes}

    def _cause(self, written: str) -> dict[str, str]:
        """A cause that had the mark among its own words keeps them."""
        text, mark, element = written.rpartition(MARK)
        if not mark or {"text": written, "element": ""} in self.card.causes:
            return {"text": written, "element": ""}
        return {"text": text, "element": element}
