"""Offering texts while someone types, and whole rows for an item."""

from collections.abc import Collection
from functools import lru_cache
from typing import NamedTuple

from django.utils.translation import gettext as _
from rapidfuzz import fuzz, utils

from apps.analysis.models import FailureMode
from apps.engine.errors import InputError
from apps.engine.fields import fold
from apps.engine.searching import mentions, search_words
from apps.engine.study.items import is_within, path_of
from apps.projects.changes import changing
from apps.projects.models import Member
from apps.reuse.sources import OFFERED, Source, sources_for
from apps.worksheet.entering import enter_rows

MOST_TEXTS = 5
SHORTEST_QUERY = 2
# Out of 100: "Capping" resembles "30 Capping station", and not "Labelling".
SIMILAR = 80


class TextOffer(NamedTuple):
    text: str
    source: Source


def offer_texts(member: Member, field: str, typed: str, mode: str = "") -> list[TextOffer]:
    """Texts that hold every typed word, first those that stand under the same failure mode there.

    Before anything is typed, only those are offered.
    """
    words, mode = search_words(typed), fold(mode) if field != "name" else ""
    is_searching = len(typed.strip()) >= SHORTEST_QUERY
    if field not in OFFERED or not (is_searching or mode):
        return []
    kin: dict[str, TextOffer] = {}
    others: dict[str, TextOffer] = {}
    for source in sources_for(member):
        text = source.texts[field]
        folded = text.casefold()
        if not text or not mentions([text], words):
            continue
        if mode and fold(source.texts["name"]) == mode:
            kin.setdefault(folded, TextOffer(text, source))
        elif is_searching:
            others.setdefault(folded, TextOffer(text, source))
    offers = [*kin.values(), *(offer for folded, offer in others.items() if folded not in kin)]
    return offers[:MOST_TEXTS]


def offer_rows(member: Member, item: str, search: str = "") -> list[Source]:
    """Rows of items with a similar name, or else those that hold every word of the search; less what the item has."""
    own = member.project.failure_modes.active().values_list("item", "name", "cause")
    seen = {(fold(name), fold(cause)) for within, name, cause in own if is_within(within, item)}
    words, offers = search_words(search), []
    for source in sources_for(member):
        fits = mentions([source.item, *source.texts.values()], words) if words else _are_similar(item, source.item)
        wording = fold(source.texts["name"]), fold(source.texts["cause"])
        if fits and wording not in seen:
            seen.add(wording)
            offers.append(source)
    return offers


def take_rows(actor: Member, item: str, tokens: Collection[str]) -> list[FailureMode]:
    """Adds these rows of other projects under an item, as texts alone.

    The history does not name their projects, which others on this team may not be allowed to see.
    """
    taken = [source for source in sources_for(actor) if source.token in tokens]
    if len(taken) < len(set(tokens)):
        raise InputError("rows", _("One of these rows is no longer on offer, so nothing was added."))
    with changing(actor.project):
        kin = [row for row in actor.project.failure_modes.active() if is_within(row.item, item)]
        entries = [{"item": item, **source.texts} for source in taken]
        return enter_rows(actor, entries, after=kin[-1] if kin else None, place="rows", continuing=False)


@lru_cache(maxsize=4096)
def _are_similar(item: str, other: str) -> bool:
    """By the item's own name, against any level of the other, so that a step brings its work elements."""
    if not item:
        return False
    name = path_of(item)[-1]
    return any(
        fuzz.token_set_ratio(name, level, processor=utils.default_process) >= SIMILAR for level in path_of(other)
    )
