"""The size of an FMEA, in words."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.engine.study.model import mode_key


def count_modes(modes: list[str]) -> int:
    """Takes each row's `mode`."""
    return len({mode_key(mode, row) for row, mode in enumerate(modes)})


def size_in_words(modes: list[str]) -> str:
    count = count_modes(modes)
    of_modes = ngettext("%d failure mode", "%d failure modes", count) % count
    if count == len(modes):
        return of_modes
    of_causes = ngettext("%d cause", "%d causes", len(modes)) % len(modes)
    return _("%(modes)s with %(causes)s") % {"modes": of_modes, "causes": of_causes}
