"""Named revisions, and what has changed since one."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from string import ascii_uppercase
from typing import Any

import orjson
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.actions.study import full_study_document, rerated_study
from apps.engine.errors import InputError
from apps.engine.fields import read_text
from apps.engine.limits import MAX_NAME_LENGTH
from apps.engine.methods import available_methods
from apps.engine.study import parse_study
from apps.exchange.approval.content import content_key
from apps.exchange.models import Revision
from apps.exchange.snapshots import NAME, Entry, take_snapshot
from apps.projects.changes import changing, record
from apps.projects.history import line
from apps.projects.models import Event, Member, Project
from apps.rankings.runs import fitting_options, options_in_use
from apps.ratings.revealed import Revealed

SAVED = line("revision_saved", gettext_noop("Saved a revision"))
# Two letters go only as far as BZ, so that a revision named "QA" is not taken for one of the series.
LETTERS = [first + last for first in ("", "A", "B") for last in ascii_uppercase]


def create_revision(actor: Member, name: Any, *, is_automatic: bool = False) -> Revision:
    """Holds nothing that is still blind. Asked twice for the same thing, as by a double click, it makes one."""
    name, project = read_text(name, "name", MAX_NAME_LENGTH, required=True), actor.project
    with changing(project):
        document = full_study_document(project)
        study = parse_study(document)
        snapshot = take_snapshot(project, study, options_in_use(project, study))
        content = {
            "document_json": orjson.dumps(document).decode(),
            "snapshot_json": orjson.dumps(snapshot, option=orjson.OPT_NON_STR_KEYS).decode(),
        }
        if twin := project.revisions.filter(name=name).first():
            if any(getattr(twin, field) != text for field, text in content.items()):
                raise InputError("name", _("An earlier revision has this name. Choose another."))
            return twin
        record(actor, Event.Area.PROJECT, "", SAVED, after=name)
        return project.revisions.create(
            name=name,
            author_name=actor.name,
            content_key=content_key(document),
            seats=Revealed(project).seats,
            is_automatic=is_automatic,
            **content,
        )


def next_letter(project: Project) -> str:
    """The one after the highest so far: A, B, … Z, AA, AB, …"""
    names = set(project.revisions.values_list("name", flat=True))
    highest = max((place for place, letters in enumerate(LETTERS) if letters in names), default=-1)
    return LETTERS[highest + 1] if highest + 1 < len(LETTERS) else ""


def changes_since(revision: Revision, methods: Collection[str] | None = None) -> dict[str, Any]:
    """`{"changes": [{"area", "subject", "change", "field", "before", "after"}], "ranks": {method: [move]}}`.

    `change` is "added", "removed" or "changed". A move is `{"id", "name", "before", "after"}`, with None for no rank.
    The present is ranked with the revision's options, so a move never comes from a change of options alone.
    """
    project = Project.objects.get(pk=revision.project_id)
    study, then = rerated_study(project), revision.snapshot
    keys = [method.key for method in available_methods(study.scale) if methods is None or method.key in methods]
    options = {
        key: fitting_options(study, key, then["rankings"][key]["options"]) for key in keys if key in then["rankings"]
    }
    now = take_snapshot(project, study, options)
    rows = then["areas"]["worksheet"] | now["areas"]["worksheet"]
    ranks = {key: _moves(then["rankings"][key]["ranks"], now["rankings"][key]["ranks"], rows) for key in options}
    return {"changes": changes_between(then, now), "ranks": ranks}


def changes_between(then: dict[str, Any], now: dict[str, Any]) -> list[dict[str, str]]:
    """Of two snapshots."""
    areas = {area: (then["areas"].get(area, {}), entries) for area, entries in now["areas"].items()}
    areas["actions"] = _without_twins(*areas["actions"])
    return [
        {"area": area, **change}
        for area, (before, after) in areas.items()
        for change in _changes(before, after, itemise=area == "ratings")
    ]


def _without_twins(then: dict[str, Entry], now: dict[str, Entry]) -> tuple[dict[str, Entry], dict[str, Entry]]:
    """An action that was deleted and has come back is no change, though it has a new id."""
    gone = defaultdict(list)
    for id in then.keys() - now.keys():
        gone[repr(then[id])].append(id)
    then, now = dict(then), dict(now)
    for id in now.keys() - then.keys():
        if twins := gone[repr(now[id])]:
            del then[twins.pop()], now[id]
    return then, now


def _changes(then: dict[str, Entry], now: dict[str, Entry], *, itemise: bool) -> Iterator[dict[str, str]]:
    """An entry that came or went is one change, told by its first fact, unless `itemise` asks for every fact."""
    for id, entry in (then | now).items():
        before, after = then.get(id, {}).get("facts", {}), now.get(id, {}).get("facts", {})
        if before == after:
            continue
        change = "changed" if before and after else "added" if after else "removed"
        labels = [label for label in before | after if before.get(label) != after.get(label)]
        for label in labels if change == "changed" or itemise else labels[:1]:
            texts = {"before": before.get(label, ""), "after": after.get(label, "")}
            yield {"subject": _subject(entry, change), "change": change, "field": label, **texts}


def _subject(entry: Entry, change: str) -> str:
    """A failure mode can have several actions, so a changed one is also named by its title."""
    title = entry["facts"].get("Action")
    return f"{entry['subject']}: {title}"[:MAX_NAME_LENGTH] if title and change == "changed" else entry["subject"]


def _moves(then: dict[str, int], now: dict[str, int], rows: dict[str, Entry]) -> list[dict[str, Any]]:
    moved = [id for id in rows if then.get(id) != now.get(id)]
    return [
        {"id": id, "name": rows[id]["facts"][NAME], "before": then.get(id), "after": now.get(id)}
        for id in sorted(moved, key=lambda id: (id not in now, now.get(id) or then[id]))
    ]
