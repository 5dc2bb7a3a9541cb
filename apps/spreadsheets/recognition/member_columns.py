"""Notices sheets that give each member rating columns of their own."""

from collections import Counter

from apps.spreadsheets.recognition.candidates import HINTED, RPN, Candidate
from apps.spreadsheets.recognition.labels import are_names, names_a_stage
from apps.spreadsheets.recognition.meanings import meaning
from apps.spreadsheets.recognition.table import Table


def member_columns(candidates: list[Candidate], table: Table) -> dict[int, str]:
    headers = {found: meaning(table.header.text(found.column)) for found in candidates}
    end = min(
        (found.column for found in candidates if found.after or headers[found].has("average")), default=table.width
    )
    rated = [found for found in candidates if found.factor != RPN and found.doubt < HINTED and not found.hidden]
    # The members end where the averages begin, unless each factor has its own average among them.
    if sum(headers[found].has("average") for found in rated) == len({found.factor for found in rated}):
        end = table.width
    rated = [found for found in rated if found.column < end and not found.after and not headers[found].has("average")]
    counts = Counter(found.factor for found in rated)
    if len(counts) < 2 or len(set(counts.values())) > 1 or len(rated) == len(counts):
        return {}
    if sum(headers[found].has("member") for found in rated) < 2 and not _look_like_members(rated, candidates):
        return {}
    first = {found.factor: found for found in reversed(rated)}
    return {
        found.column: f"{'rating' if found is first[found.factor] else 'further'}_{found.factor}" for found in rated
    }


def _look_like_members(rated: list[Candidate], candidates: list[Candidate]) -> bool:
    """Sets of ratings with no text between them are members' if each has a name, or if there are three or more."""
    between = set(range(rated[0].column, rated[-1].column))
    if between - {found.column for found in candidates} or any(names_a_stage(found.label) for found in rated):
        return False
    factors = dict.fromkeys(found.factor for found in rated)
    labels = [sorted(found.label.casefold() for found in rated if found.factor == factor) for factor in factors]
    # Two sets with an RPN each are the usual form, before and after the actions. Their mean would understate the risk.
    if len(labels[0]) == 2 and any(found.factor == RPN and found.column in between for found in candidates):
        return False
    # A name above a set of ratings stands in its first column alone.
    if are_names(labels[0]) and all(own == labels[0] or not any(own) for own in labels):
        return True
    are_aspects = all(are_names(own) and not any(map(str.isdigit, "".join(own))) for own in labels)
    return len(between) < len(rated) and len(labels[0]) >= 3 and not are_aspects
