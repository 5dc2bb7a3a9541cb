"""Compares a file with the project and with the versions that were exchanged. It changes nothing."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from django.utils.translation import gettext as _

from apps.engine.errors import InputError
from apps.engine.fields import not_a_choice, quote
from apps.engine.scales import Scale
from apps.engine.study.columns import MODE_COLUMNS
from apps.engine.study.own_columns import header_label
from apps.exchange.updating.changes import FILE, SAME, Change, Kind
from apps.exchange.updating.matching import match_rows
from apps.exchange.updating.past import Past
from apps.exchange.updating.row_changes import RowComparer
from apps.exchange.updating.version import Version
from apps.spreadsheets.original.values import RATING, RowValues, same_actions

MODE_KEYS = [column.key for column in MODE_COLUMNS]


@dataclass
class Comparison:
    ours: Version
    theirs: Version
    changes: list[Change]
    pairs: dict[str, str]
    """By the id of the file's row, that of the project's, which may be a deleted one."""

    def listed(self, kind: Kind) -> list[Change]:
        return [change for change in self.changes if change.kind == kind and not change.doubt]

    @property
    def conflicts(self) -> list[Change]:
        return [change for change in self.changes if change.doubt]

    @property
    def unsettled(self) -> list[Change]:
        return [change for change in self.conflicts if not change.choice]

    @property
    def unchanged_rows(self) -> int:
        return len((set(self.pairs.values()) & self.ours.rows.keys()) - {change.row for change in self.changes})

    def taken(self, part: str) -> list[Change]:
        return [change for change in self.changes if change.part == part and change.outcome == FILE]


def compare(
    ours: Version, theirs: Version, exchanged: list[Version], scale: Scale, choices: Mapping[str, str]
) -> Comparison:
    """`exchanged` has the last version first. `choices` settles conflicts by their ids."""
    matches = match_rows(theirs, _wordings(ours, exchanged), exchanged[0].written_ids if exchanged else {})
    pairs = dict(matches.sure)
    doubts = []
    for their, our in matches.doubtful.items():
        if our in ours.rows:
            doubts.append(_doubtful_match(ours.rows[our], theirs.rows[their]))
            if choices.get(doubts[-1].id) == SAME:
                pairs[their] = our
    file = theirs.renamed(pairs)
    past = Past(exchanged, file)
    comparer = RowComparer(theirs, past, scale)
    changes = [*_header_changes(ours, theirs, past), *doubts]
    offered = {doubt.target for doubt in doubts}
    for id, row in theirs.rows.items():
        if pairs.get(id) in ours.rows:
            changes += comparer.compare(ours.rows[pairs[id]], row)
        elif id in pairs:
            changes += _deleted_here(file.rows[pairs[id]], id, past)
        elif id not in offered:
            changes.append(Change(f"new:{id}", "row", "new", "", _("Row"), theirs=_summary(row), target=id))
    changes += _gone_rows(ours, file.rows.keys() | {doubt.row for doubt in doubts}, past)
    for change in changes:
        about = ours.rows.get(change.row) or (theirs.rows.get(change.target) if change.part == "row" else None)
        change.subject = _title(about) if about else ""
        if change.doubt and change.id in choices:
            change.choice = _checked_choice(change, choices[change.id])
    _name_followers(changes, ours, set(file.rows))
    return Comparison(ours, theirs, changes, pairs)


def refuse_unknown_choices(comparison: Comparison, choices: Mapping[str, str]) -> None:
    for id in choices.keys() - {change.id for change in comparison.conflicts}:
        raise InputError("choices", _("There is no conflict %s. Preview the update again.") % quote(id))


def _checked_choice(change: Change, choice: str) -> str:
    if choice not in change.options:
        raise not_a_choice(choice, f"choices.{change.id}", _("a way to settle this conflict"), change.options)
    return choice


def _wordings(ours: Version, exchanged: list[Version]) -> dict[str, list[RowValues]]:
    """Rows that were deleted in the project are among them, so that they do not come back as new."""
    wordings: dict[str, list[RowValues]] = defaultdict(list)
    for version in (ours, *exchanged):
        for id, row in version.rows.items():
            if all(row.texts != other.texts for other in wordings[id]):
                wordings[id].append(row)
    return wordings


def _header_changes(ours: Version, theirs: Version, past: Past) -> Iterator[Change]:
    """A field that the file leaves out or blank is not taken as emptied."""
    for key, text in theirs.header.items():
        change = Change(f"header:{key}", "header", "changed", "", header_label(key), ours.header.get(key, ""), text)
        change.key = key
        change.base = next((version.header[key] for version in past.versions if key in version.header), None)
        if past.judge(change, past.older.header.get(key) if past.older else None):
            yield change


def _doubtful_match(ours: RowValues, theirs: RowValues) -> Change:
    change = Change(f"{ours.id}:match", "match", "changed", ours.id, _("Row"), doubt="match", target=theirs.id)
    change.ours, change.theirs = _summary(ours), _summary(theirs)
    return change


def _deleted_here(row: RowValues, their_id: str, past: Past) -> Iterator[Change]:
    base, id = past.versions[0].rows.get(row.id), f"{row.id}:row"
    if id in past.unsettled or base is None or row.differing_keys(base) or not same_actions(row.actions, base.actions):
        yield Change(id, "row", "new", row.id, _("Row"), theirs=_summary(row), doubt="deleted", target=their_id)


def _gone_rows(ours: Version, present: set[str], past: Past) -> list[Change]:
    """A row that was added in the project since is not gone: the file never had it."""
    last = past.versions[0] if past.versions else None
    changes = []
    for id, row in ours.rows.items():
        change = Change(f"{id}:row", "row", "gone", id, _("Row"), ours=_summary(row))
        if id in present or (last and id not in last.rows and change.id not in past.unsettled):
            continue
        if last is None or change.id in past.unsettled:
            change.doubt = "unsettled" if last else "unknown"
        elif past.older and id not in past.older.rows:
            change.doubt = "older"
        elif _was_worked_on(row, last):
            change.doubt = "worked_on"
        changes.append(change)
    if len(changes) > max(len(present), 1):
        for change in changes:
            change.doubt = change.doubt or "many_gone"
    return changes


def _was_worked_on(row: RowValues, last: Version) -> bool:
    base = last.rows[row.id]
    return bool(set(last.keys).intersection(row.differing_keys(base))) or not same_actions(row.actions, base.actions)


def _name_followers(changes: list[Change], ours: Version, in_file: set[str]) -> None:
    """A row that the file lacks follows its failure mode and its effects, if all their rows in the file change."""
    gone = {change.row for change in changes if change.kind == "gone" and change.part == "row"}
    members: dict[tuple[str, str], set[str]] = defaultdict(set)
    for id, row in ours.rows.items():
        for group in [("cell", row.mode), *(("effect", effect.id) for effect in row.effects)]:
            members[group].add(id)
    alike: dict[tuple[str, str, str, str], list[Change]] = defaultdict(list)
    for change in changes:
        if change.part == "effect" and change.kind == "changed":
            alike["effect", change.target, change.key, change.theirs].append(change)
        elif change.part == "cell" and change.key in MODE_KEYS and ours.rows[change.row].mode:
            alike["cell", ours.rows[change.row].mode, change.key, change.theirs].append(change)
    for (part, id, _key, _text), group_changes in alike.items():
        if members[part, id] & in_file == {change.row for change in group_changes}:
            group_changes[0].also = sorted(members[part, id] - in_file - gone)


def _title(row: RowValues) -> str:
    return " · ".join(filter(None, (row.get("name"), row.get("cause"))))


def _summary(row: RowValues) -> str:
    ratings = [f"{key.removeprefix(RATING)} {term}" for key, term in row.texts.items() if key.startswith(RATING)]
    return " · ".join(filter(None, (row.get("item"), _title(row), ", ".join(ratings))))
