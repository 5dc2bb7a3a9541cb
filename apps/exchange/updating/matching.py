"""Finds the project's row for each row of a file. A match that the texts do not bear out is only offered."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache

from rapidfuzz import fuzz, process

from apps.engine.fields import fold
from apps.engine.study.columns import COLUMNS, MODE_COLUMNS
from apps.exchange.updating.version import Version
from apps.exchange.updating.wording import contrast, is_reworded, likeness
from apps.spreadsheets.original.values import RATING, RowValues

IDENTITY = [*(column.key for column in MODE_COLUMNS), "cause"]
CAUSE_DETAILS = [key for key, column in COLUMNS.items() if column.level == "cause" and key not in ("cause", "class")]
ALIKE = 55
CANDIDATES = 4
LARGEST_FAMILY = 50
# Beyond so many pairs, rows are compared only with those that share a failure mode or a cause word for word.
MOST_PAIRS = 4_000_000


@dataclass
class Matches:
    """By the id of the file's row, that of the project's."""

    sure: dict[str, str] = field(default_factory=dict)
    doubtful: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Candidate:
    score: float
    is_sure: bool
    theirs: str
    ours: str


def match_rows(file: Version, known: dict[str, list[RowValues]], written_ids: dict[str, str]) -> Matches:
    """`known` has each of the project's rows in every wording that it has had, the present one first."""
    return Matcher(file, known, written_ids).match()


class Matcher:
    def __init__(self, file: Version, known: dict[str, list[RowValues]], written_ids: dict[str, str]) -> None:
        self.file = file
        self.keys = set(file.keys)
        self.theirs = dict(file.rows)
        self.ours = dict(known)
        self.written_ids = written_ids
        self.matches = Matches()
        self.trusts_ids = True
        # Each text is compared in several passes, and in several versions.
        self._fold = lru_cache(maxsize=None, typed=True)(fold)
        self._file_items = {self._fold(row.get("item")) for row in file.rows.values()}
        self._known_items = {self._fold(row.get("item")) for rows in known.values() for row in rows}

    def match(self) -> Matches:
        every_key = sorted(self.keys)
        self._match_equal(lambda row, _id: self._texts(row, IDENTITY))
        self._match_equal(lambda row, _id: self._texts(row, [*IDENTITY, *COLUMNS]))
        self._match_equal(lambda row, id: (self._texts(row, IDENTITY), id))
        self._match_equal(lambda row, _id: self._texts(row, every_key), in_order=True)
        # Running numbers change when a row is put in, and then say nothing.
        self.trusts_ids = all(self._ids_agree(*pair) is not False for pair in self.matches.sure.items())
        self._match_alike()
        return self.matches

    def _texts(self, row: RowValues, keys: list[str]) -> tuple[str, ...]:
        return tuple([self._fold(row.get(key)) for key in keys if key in self.keys])

    def _match_equal(self, signature: Callable[[RowValues, str], Hashable], *, in_order: bool = False) -> None:
        """Twins are paired in their order only if none has come or gone."""
        if not self.theirs:
            return
        theirs, ours = defaultdict(list), defaultdict(list)
        for id, row in self.theirs.items():
            theirs[signature(row, self.file.written_ids.get(id, ""))].append(id)
        for id, wordings in self.ours.items():
            for mark in {signature(row, self.written_ids.get(id, id)) for row in wordings}:
                ours[mark].append(id)
        for mark, ids in theirs.items():
            others = [id for id in ours[mark] if id in self.ours]
            if len(ids) == len(others) and (in_order or len(ids) == 1):
                for pair in zip(ids, others, strict=True):
                    self._take(self.matches.sure, *pair)

    def _take(self, matches: dict[str, str], theirs: str, ours: str) -> None:
        matches[theirs] = ours
        del self.theirs[theirs]
        del self.ours[ours]

    def _ids_agree(self, theirs: str, ours: str) -> bool | None:
        """None where the file has no id."""
        written = self.file.written_ids.get(theirs)
        return None if written is None else written == self.written_ids.get(ours, ours)

    def _match_alike(self) -> None:
        candidates = [one for pair in self._pairs() if (one := self._judge(*pair))]
        rivals = Counter(side for one in candidates if one.is_sure for side in ((0, one.theirs), (1, one.ours)))
        for one in sorted(candidates, key=lambda one: (not one.is_sure, -one.score)):
            if one.theirs in self.theirs and one.ours in self.ours:
                is_sure = one.is_sure and rivals[0, one.theirs] == rivals[1, one.ours] == 1
                self._take(self.matches.sure if is_sure else self.matches.doubtful, one.theirs, one.ours)

    def _pairs(self) -> Iterator[tuple[str, str]]:
        families: dict[Hashable, dict[str, None]] = defaultdict(dict)
        for id, wordings in self.ours.items():
            for row in wordings:
                for family in self._families(row, self.written_ids.get(id, id)):
                    families[family][id] = None
        texts = {id: " ".join(self._texts(wordings[0], IDENTITY)) for id, wordings in self.ours.items()}
        for id, row in self.theirs.items():
            kin = [families[family] for family in self._families(row, self.file.written_ids.get(id, ""))]
            others = [other for family in kin if len(family) <= LARGEST_FAMILY for other in family]
            if len(self.theirs) * len(self.ours) <= MOST_PAIRS:
                text = " ".join(self._texts(row, IDENTITY))
                others += [key for *_rest, key in process.extract(text, texts, scorer=fuzz.ratio, limit=CANDIDATES)]
            yield from ((id, other) for other in dict.fromkeys(others))

    def _families(self, row: RowValues, id: str) -> list[Hashable]:
        return [("id", id), self._texts(row, ["item", "name"]), self._texts(row, ["name", "cause"])]

    def _judge(self, theirs: str, ours: str) -> Candidate | None:
        has_same_id = self.trusts_ids and bool(self._ids_agree(theirs, ours))
        verdicts = [self._verdict(self.theirs[theirs], row, has_same_id) for row in self.ours[ours]]
        best = max(filter(None, verdicts), default=None)
        return Candidate(best[1], best[0], theirs, ours) if best else None

    def _verdict(self, new: RowValues, old: RowValues, has_same_id: bool) -> tuple[bool, float] | None:
        """Whether they are surely one row, and how alike they are. None if they are not one."""
        texts = {key: (new.get(key), old.get(key)) if key in self.keys else ("", "") for key in IDENTITY}
        other = [key for key in ("item", "name", "cause") if not is_reworded(*texts[key])]
        score = sum(likeness(*texts[key]) for key in IDENTITY) + 100 * has_same_id
        has_cause = any(texts["cause"])
        if not other or (has_same_id and ("name" not in other or (has_cause and "cause" not in other))):
            return True, score
        is_alike = all(likeness(*texts[key]) >= ALIKE for key in other)
        if len(other) > 1:
            return (False, score) if has_same_id or is_alike else None
        if other == ["item"]:
            is_renamed = (
                fold(old.get("item")) not in self._file_items and fold(new.get("item")) not in self._known_items
            )
            return is_renamed and self._same_rest(new, old, [*CAUSE_DETAILS, "effect"]), score
        details = CAUSE_DETAILS if other == ["cause"] else [*CAUSE_DETAILS, "effect"]
        has_same_rest = self._same_rest(new, old, details)
        keeps_cause = other == ["name"] and has_cause
        if not (is_alike or has_same_rest or keeps_cause or has_same_id):
            return None
        has_evidence = has_same_rest and any(self._texts(new, details))
        return has_evidence and (is_alike or keeps_cause) and not contrast(*texts[other[0]]), score

    def _same_rest(self, new: RowValues, old: RowValues, details: list[str]) -> bool:
        keys = [*details, *sorted(key for key in self.keys if key.startswith(RATING))]
        return self._texts(new, keys) == self._texts(old, keys)
