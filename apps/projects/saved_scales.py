"""A user's own scales, for reuse across projects."""

from typing import Any

from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.engine.scales import PRESETS, parse_scale
from apps.projects.models import SavedScale

SAVED = "saved:"


def save_scale(user: User, document: Any) -> SavedScale:
    """Replaces the user's scale of the same name. Projects keep their own copies."""
    scale = parse_scale(document)
    saved, _created = user.saved_scales.update_or_create(name=scale.name, defaults={"document": scale.to_object()})
    return saved


def scale_choices(user: User) -> list[tuple[str, str]]:
    """For a drop-down; `chosen_scale` reads the answer."""
    trades = [
        ("design", _("Design, 1 to 10")),
        ("process", _("Process, 1 to 10")),
        ("healthcare", _("Healthcare, 1 to 10")),
        ("software", _("Software, 1 to 10")),
    ]
    presets = [(f"1-{top}", _("1 to %d") % top) for top in range(10, 2, -1)]
    saved = [(f"{SAVED}{scale.pk}", scale.name) for scale in user.saved_scales.all()]
    return [*trades, *presets, ("fuzzy-terms", _("Fuzzy terms (five steps for occurrence)")), *saved]


def chosen_scale(user: User, choice: str) -> Any:
    """The scale's document, or None if there is no such choice."""
    saved = {f"{SAVED}{scale.pk}": scale.document for scale in user.saved_scales.all()}
    return choice if choice in PRESETS else saved.get(choice)
