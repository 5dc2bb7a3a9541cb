"""One line for each row that tells it from every other, for a chart or a sentence that has no room for more."""

from collections import Counter

from apps.engine.study.model import Study
from apps.engine.study.sharing import once_per_study
from apps.engine.study.titles import row_titles


@once_per_study
def distinct_titles(study: Study) -> dict[str, str]:
    """`row_titles`, with the cause added where rows would still read alike."""
    titles = row_titles(study).copy()
    uses = Counter(titles.get(row.id, row.name).casefold() for row in study.failure_modes)
    for row in study.failure_modes:
        title = titles.get(row.id, row.name)
        if row.cause and uses[title.casefold()] > 1:
            titles[row.id] = f"{title} · {row.cause}"
    return titles
