"""The versions that were exchanged, and the three-way rule that tells a change from a conflict by them."""

from apps.exchange.updating.changes import Change
from apps.exchange.updating.version import Version
from apps.spreadsheets.original.values import RowValues, same, same_actions


class Past:
    def __init__(self, versions: list[Version], file: Version) -> None:
        """The last version comes first. The file's rows have the project's ids."""
        self.versions = versions
        self.unsettled = set(versions[0].unsettled if versions else ())
        # Someone may have worked on an earlier copy. What it lacks of the last one is then no wish to undo it.
        self.older: Version | None = None
        self.is_surely_older = False
        if len(versions) > 1:
            last, *earlier = (_distance(file, version) for version in versions)
            if min(earlier) <= last:
                self.older = versions[1 + earlier.index(min(earlier))]
                self.is_surely_older = min(earlier) < last

    def base(self, id: str, key: str) -> RowValues | None:
        """The row as it was last exchanged in a file with that column."""
        return next((one.rows[id] for one in self.versions if id in one.rows and key in one.keys), None)

    def older_row(self, id: str) -> RowValues | None:
        return self.older.rows.get(id) if self.older else None

    def judge(self, change: Change, older: str | None) -> Change | None:
        """None if the file changes nothing here. Otherwise the change, with its doubt if it is a conflict."""
        if same(change.theirs, change.ours):
            return None
        if change.id in self.unsettled:
            change.doubt = "unsettled"
        elif change.base is None:
            change.doubt = "unknown" if change.ours else ""
        elif same(change.theirs, change.base):
            return None
        elif older is not None and same(change.theirs, older):
            change.doubt = "older"
        elif not same(change.ours, change.base) or (
            older is not None and self.is_surely_older and not same(older, change.base)
        ):
            change.doubt = "both"
        return change


def _distance(file: Version, version: Version) -> int:
    keys = set(file.keys) & set(version.keys)
    total = len(file.rows.keys() ^ version.rows.keys())
    for id in file.rows.keys() & version.rows.keys():
        row, other = file.rows[id], version.rows[id]
        total += len(keys.intersection(row.differing_keys(other)))
        total += not same_actions(row.actions, other.actions)
    return total
