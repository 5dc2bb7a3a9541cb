"""Pairs the entries of two versions of a short list, such as a row's effects or its actions."""

from collections.abc import Sequence

from rapidfuzz import fuzz

from apps.spreadsheets.recognition.cells import clean

LEAST_LIKENESS = 60


def pair_texts(old: Sequence[str], new: Sequence[str], *, pairs_the_rest: bool = False) -> dict[int, int]:
    """For an index in `new`, the index in `old`: the most alike first, and on request the others in their order."""
    candidates = []
    for new_index, new_text in enumerate(map(clean, new)):
        for old_index, old_text in enumerate(map(clean, old)):
            likeness = fuzz.ratio(old_text.casefold(), new_text.casefold())
            if likeness >= LEAST_LIKENESS or pairs_the_rest:
                candidates.append((-likeness if likeness >= LEAST_LIKENESS else 0, new_index, old_index))
    pairs: dict[int, int] = {}
    for _rank, new_index, old_index in sorted(candidates):
        if new_index not in pairs and old_index not in pairs.values():
            pairs[new_index] = old_index
    return pairs
