"""Chooses the preset that a sheet's ratings are on, and says why."""

from collections import Counter

from apps.engine.language import Figure, Translatable
from apps.engine.recipes import phrase
from apps.engine.scales import DEFAULT_SCALE, PRESETS
from apps.spreadsheets.recognition.legend import Legend
from apps.spreadsheets.recognition.notation import HIGHEST_STEP, LETTERS, ROMAN, STEPS, WORDS, Notation
from apps.spreadsheets.recognition.rating_words import HIGH, LOW, MEDIUM, is_amount
from apps.spreadsheets.recognition.terms import named_terms

# Low ratings alone suggest a short scale only when there are so many that chance hardly explains it.
RATINGS_NEEDED = {3: 90, 4: 90, 5: 18, 7: 150}
# The share of ratings that may lie above a stated top before the statement is disbelieved.
STRAYS_UNDER_HEADER, STRAYS_UNDER_NOTE = 0.2, 0.05
WORDED_PRESETS = ("1-10", "fuzzy-terms", "1-5", "1-7")
WORDS_NEEDED = 8


def guess_preset(notations: list[Notation], legend: Legend) -> tuple[str, str]:
    if legend.scale_name in PRESETS:
        return legend.scale_name, Translatable("the title block says so")
    worded = [notation for notation in notations if notation.kind == WORDS]
    steps: Counter[float] = Counter()
    for notation in notations:
        if notation.kind in (STEPS, LETTERS, ROMAN):
            for text, step in notation.numbers.items():
                steps[step] += notation.counts[text] * (1 <= step <= HIGHEST_STEP)
    steps = +steps
    for stated, stray_share in ((legend.header_tops, STRAYS_UNDER_HEADER), (legend.tops, STRAYS_UNDER_NOTE)):
        top = max(stated, default=0)
        strays = sum(count for step, count in steps.items() if step > top)
        if top and strays <= stray_share * steps.total() and all(_keeps_apart(found, top) for found in worded):
            return _unless_worded(f"1-{top}", notations), because_of(stated[top])
    if worded and max(steps, default=0) <= 5:
        return _preset_for_words(worded, bool(steps)), Translatable("of the words used as ratings")
    if not steps:
        return DEFAULT_SCALE, Translatable("it is the default")
    return _preset_for_steps(steps, any(notation.kind in (LETTERS, ROMAN) for notation in notations))


def because_of(source: str) -> str:
    # Translators: follows "because", as in "because of the note “1 to 5”"
    return phrase("of %(source)s", source=source)


def _preset_for_steps(steps: Counter[float], lettered: bool) -> tuple[str, str]:
    highest = max(steps)
    if lettered and highest < HIGHEST_STEP:
        return f"1-{max(round(highest), 3)}", phrase(
            "the letters and numbers reach step %(highest)s", highest=Figure(f"{highest:g}")
        )
    for top, needed in RATINGS_NEEDED.items():
        if highest <= top and steps.total() >= needed and (top == 5 or highest == top):
            return f"1-{top}", phrase(
                "none of its %(count)s ratings is above %(top)s", count=Figure(f"{steps.total():,}"), top=top
            )
    if highest > 8:
        return DEFAULT_SCALE, phrase("the ratings reach %(highest)s", highest=Figure(f"{highest:g}"))
    return DEFAULT_SCALE, phrase(
        "it is the default and nothing in the file names another (the ratings reach %(highest)s)",
        highest=Figure(f"{highest:g}"),
    )


def _preset_for_words(worded: list[Notation], beside_numbers: bool) -> str:
    levels = {level for notation in worded for level in notation.levels.values()}
    texts = [text for notation in worded for text in notation.counts]
    known = sum(len(notation.levels) for notation in worded)
    named = {name: _named_count(name, worded) for name in WORDED_PRESETS}
    best = max(named, key=named.__getitem__)
    only_amounts = all(is_amount(text) for notation in worded for text in notation.levels)
    if known >= named[best] and only_amounts and levels and levels <= {LOW, MEDIUM, HIGH} and not beside_numbers:
        return "1-3"
    if named["1-5"] == named[best] >= min(WORDS_NEEDED, len(texts) + 1) or (beside_numbers and known >= named[best]):
        return "1-5"
    if named[best] >= known:
        return best
    return "1-5" if all(_keeps_apart(notation, 5) for notation in worded) else "1-10"


def _keeps_apart(notation: Notation, top: int) -> bool:
    """Whether so many steps give each of the words a rating of its own."""
    return len(set(notation.word_steps(top).values())) == len(set(notation.levels.values()))


def _unless_worded(preset: str, notations: list[Notation]) -> str:
    """A note may say 1 to 10 above ratings that are the terms of fuzzy-terms."""
    worded = [notation for notation in notations if notation.kind == WORDS]
    is_fuzzy = preset == "1-10" and _named_count("fuzzy-terms", worded) > _named_count(preset, worded)
    return "fuzzy-terms" if is_fuzzy else preset


def _named_count(preset: str, worded: list[Notation]) -> int:
    scale = PRESETS[preset]
    return sum(
        len(named_terms(scale.factor(found.code), list(found.counts))) for found in worded if found.code in "SOD"
    )
