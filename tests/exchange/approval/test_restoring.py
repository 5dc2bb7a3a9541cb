"""A restore gives the revision's content and ranks, whatever has happened since."""

import random
from contextlib import suppress

import orjson
import pytest

from apps.actions.models import Action
from apps.actions.services import add_action, delete_action, rerate, update_action
from apps.actions.study import full_study_document
from apps.analysis.rows import add_failure_modes, delete_failure_mode, move_failure_mode, restore_failure_mode
from apps.checks.stored import replace_waivers
from apps.engine.errors import InputError
from apps.engine.study import documents, parse_study
from apps.engine.study.columns import COLUMNS
from apps.engine.study.waivers import Waiver
from apps.exchange.approval.content import NOT_CONTENT, content_of
from apps.exchange.models import Revision
from apps.exchange.restoring.restore import restore_revision
from apps.exchange.revisions import changes_since, create_revision
from apps.projects.changes import changing
from apps.projects.details import describe_project, set_factor_weights
from apps.projects.errors import Conflict
from apps.projects.team import add_member, remove_member, update_member
from apps.rankings.runs import start_run
from apps.ratings.agreed import Agreement, agree
from apps.ratings.ballots import save_priorities
from apps.ratings.models import Rating
from apps.ratings.rounds import open_round, open_round_of, reveal_round
from apps.worksheet import deleting, effects, form_setup, linking, outline_editing
from apps.worksheet.causes import add_cause
from apps.worksheet.losses import Target
from apps.worksheet.shared_editing import SharedEdit, edit_shared
from benchmarks.studies import structured_study
from tests.api.clients import Api
from tests.helpers import client_of, finish_runs, make_cast, rate, small_study

VOTES = {"a": {"S": "4", "O": "3", "D": "2"}, "b": {"S": "5", "O": "6", "D": "2"}}
ACTION = {"title": "Fit a sleeve", "kind": "detection", "owner": "a", "due": "2030-01-31", "status": "done"}
ACTION |= {
    "effectiveness": "effective",
    "effectiveness_note": "No leaks",
    "checked_by": "b",
    "checked_on": "2030-03-01",
}
# A value, other than the default, for every key that a study file can have.
EVERY_KEY = small_study(
    description="The front axle",
    kind="design",
    header={"number": "P-1"},
    scale="1-10",
    criteria_known=False,
    factor_weights={"S": 3, "O": 2, "D": 1},
    weights_from="team",
    matrix_zones=[["review"] * 10] * 10,
    mamdani_rules=[[[2] * 5] * 5] * 5,
    classes=["KC"],
    columns=[{"name": "Remarks", "kind": "text"}],
    outline=[{"item": "Spare"}],
    members=[{"id": "a", "weight": 2, "importance": {"S": "H", "O": "L", "D": "M"}}, {"id": "b"}],
    waivers=[{"code": "no_cause", "failure_mode": "FM2", "reason": "Unknown"}],
    effects=[
        {"id": "E1", "name": "No braking", "higher_item": "Car", "higher_function": "Stop", "ratings": {"a": "3"}}
        | {"agreed": "10", "rationale": "No warning", "challenged": True}
    ],
    failure_modes=[
        {"id": "FM1", **{key: f"The {key}" for key in COLUMNS}, "class": "KC", "fields": {"Remarks": "Seen"}}
        | {"ratings": VOTES, "agreed": {"S": "9"}, "rationale": {"S": "Grave"}, "challenged": True}
        | {"actions": [ACTION | {"evidence": "Report 7", "completed": "2030-01-30"}], "after": {"O": "1"}}
        | {"first": {"D": "7"}, "first_undecided": ["D"]},
        {"id": "FM2", "name": "Leak", "mode": "M1", "effect_ids": ["E1"], "after": {"O": "1"}, "after_outdated": True},
        {"id": "FM3", "name": "Leak", "mode": "M1", "effect_ids": ["E1"]},
    ],
)


class Editor:
    """Each public method is one thing that a team might do."""

    def __init__(self, cast, seed):
        self.cast, self.me, self.random = cast, cast.facilitator, random.Random(seed)

    def _row(self):
        return self.random.choice(self.cast.project.failure_modes.active())

    def _term(self):
        return str(self.random.randint(1, 10))

    def _text(self):
        return f"Text {self.random.randrange(4)}"

    def _voter(self):
        return self.random.choice(self.cast.project.members.voting().exclude(pk=self.me.pk))

    def type(self):
        edit_shared(self.me, [SharedEdit(self._row().key, self.random.choice(list(COLUMNS)), self._text())])

    def add(self):
        add_failure_modes(self.me, [{"name": self._text(), "effect": self._text()}])
        add_cause(self.me, self._row().key)

    def delete(self):
        delete_failure_mode(self.me, self._row())

    def move(self):
        move_failure_mode(self.me, self._row(), None)

    def link(self):
        linking.link_repeated(self.me)
        effects.set_effects(self.me, {self._row(): [effects.add_effect(self.me, {"name": self._text()}).key]})

    def unlink(self):
        deleting.delete(self.me, Target("effect", rows=[self._row().key]))

    def join(self):
        keys = list(self.cast.project.effects.active().values_list("key", flat=True))
        linking.join_effects(self.me, self.random.sample(keys, min(len(keys), 2)), self._term())

    def set_up(self):
        form_setup.set_header(self.me, {"number": self._text()})
        describe_project(self.me, title=self._text(), description="", kind="process")
        set_factor_weights(self.me, {"S": self._term(), "O": 1, "D": 1})
        outline_editing.add_item(self.me, self._text())
        form_setup.add_column(self.me, {"name": self._text()})

    def decide(self):
        for factor in "SOD":
            agree(self.me, [Agreement(self._row().key, factor, self.random.choice([None, "10", self._term()]))])

    def vote(self):
        number = open_round(self.me).number
        for voter in (self._voter(), self.me):
            save_priorities(voter, number, importance=dict.fromkeys("SOD", "H") | {"S": "L"}, comparisons=[])
            for _row in range(3):
                rate(voter, {self._row().key: (self._term(), self._term(), self._term())}, submit=False)
        reveal_round(self.me, number, include_unsubmitted=True)

    def change_the_team(self):
        update_member(self.me, self._voter(), weight=self._term(), group=self._text())
        remove_member(self.me, self._voter())

    def act(self):
        add_action(self.me, self._row(), title=self._text(), owner=self._voter())
        actions = Action.objects.of(self.me.project)
        update_action(self.me, self.random.choice(actions), status="done", evidence=self._text())
        delete_action(self.me, self.random.choice(actions.all()))
        rerate(self.me, self._row(), {"D": self._term()})

    def waive(self):
        with changing(self.me.project):
            replace_waivers(self.me.project, [Waiver(code="no_cause", failure_mode="FM1", reason=self._text())])


def edit_at_random(editor, count):
    for name in editor.random.sample([name for name in vars(Editor) if not name.startswith("_")], count):
        with suppress(InputError):
            getattr(editor, name)()


def assert_is(revision, cast):
    assert content_of(full_study_document(cast.project)) == content_of(orjson.loads(revision.document_json))
    since = changes_since(revision)
    assert [change for change in since["changes"] if change["area"] != "team"] == []
    assert not any(since["ranks"].values())


@pytest.mark.parametrize("seed", range(3))
def test_a_restore_undoes_random_edits_and_can_itself_be_undone(db, seed):
    study = structured_study(26, 4, seed) | {"anonymous": seed % 3 == 1}
    cast = make_cast(study | {"failure_modes": study["failure_modes"][17:]})
    editor = Editor(cast, seed)
    edit_at_random(editor, 5)
    revision = create_revision(cast.facilitator, "A")
    edit_at_random(editor, 13)
    kept = restore_revision(cast.facilitator, revision)
    assert_is(revision, cast)
    assert restore_revision(cast.facilitator, revision) is None
    assert cast.project.revisions.count() == 2
    restore_revision(cast.facilitator, kept)
    assert_is(kept, cast)


def test_every_key_of_the_study_file_is_restored(db):
    source = make_cast(EVERY_KEY)
    revision, document = create_revision(source.facilitator, "A"), full_study_document(source.project)
    rows = document["failure_modes"]
    entries = {
        documents.StudyDocument: [document, dict.fromkeys(NOT_CONTENT)],
        documents.RowDocument: rows,
        documents.EffectDocument: document["effects"],
        documents.ActionDocument: rows[0]["actions"],
    }
    for shape, found in entries.items():
        assert documents.keys_of(shape).difference(*found) == set(), "Give the new key a value in EVERY_KEY."
    bare = make_cast(small_study(title="Bare", scale="1-5"))
    Revision.objects.filter(pk=revision.pk).update(project=bare.project, seats={})
    restore_revision(bare.facilitator, bare.project.revisions.get())
    assert content_of(full_study_document(bare.project)) == content_of(document)


def test_blind_votes_are_neither_shown_nor_lost(cast):
    me, revision = cast.facilitator, create_revision(cast.facilitator, "A")
    rate(cast.rater, {"FM1": (9, 3, 4)}, submit=False)
    edit_shared(me, [SharedEdit("FM1", "cause", "Wear")])
    restore_revision(me, revision)
    assert_is(revision, cast)
    agree(me, [Agreement("FM2", "S", "7")])
    edit_shared(me, [SharedEdit("FM1", "cause", "Rust")])
    with pytest.raises(Conflict, match="Round 1 is under way"):
        restore_revision(me, revision)
    assert cast.project.failure_modes.get(key="FM1").cause == "Rust"
    assert (open_round_of(cast.project).number, Rating.objects.filter(ballot__counted=False).count()) == (1, 3)
    assert cast.project.revisions.count() == 2


@pytest.mark.parametrize("anonymous", [False, True])
def test_one_who_has_left_gets_no_access_back_and_the_others_keep_their_own_votes(db, anonymous):
    cast = make_cast(small_study(anonymous=anonymous))
    me = cast.facilitator
    rate(cast.rater, {"FM1": (9, 3, 4)}, submit=False)
    rate(cast.guest, {"FM1": (2, 2, 2)}, submit=False)
    reveal_round(me, 1, include_unsubmitted=True)
    # As release 1.0 stored it.
    Revision.objects.filter(pk=create_revision(me, "A").pk).update(seats={}, content_key="")
    revision = cast.project.revisions.get()
    remove_member(me, cast.rater)
    restore_revision(me, revision)
    assert_is(revision, cast)
    assert client_of(cast.rater).get(cast.url("exchange:history")).status_code == 404
    assert set(Rating.objects.filter(ballot__member=cast.guest).values_list("term", flat=True)) == {"2"}
    assert cast.project.members.get(name="rater (A)").user is None


@pytest.mark.parametrize("way", ["rejoins", "rejoins_first", "observes"])
def test_one_who_comes_back_counts_once(db, way):
    cast = make_cast(small_study())
    me, rater, username = cast.facilitator, cast.rater, cast.rater.user.username
    rate(rater, {"FM1": (5, 3, 4)})
    reveal_round(me, 1)
    revision = create_revision(me, "A")
    if way == "observes":
        update_member(me, rater, role="observer")
    else:
        remove_member(me, rater)
    if way == "rejoins_first":
        rater = add_member(me, username=username)
    restore_revision(me, revision)
    if way == "observes":
        update_member(me, rater, role="rater")
    elif way == "rejoins":
        rater = add_member(me, username=username)

    def votes():
        cast.project.refresh_from_db()
        return full_study_document(cast.project)["failure_modes"][0]["ratings"]

    assert votes() == {rater.key: {"S": "5", "O": "3", "D": "4"}}
    number = open_round(me).number
    rate(rater, {"FM1": (5, 8, 4)})
    reveal_round(me, number)
    assert votes() == {rater.key: {"S": "5", "O": "8", "D": "4"}}
    restore_revision(me, revision)
    assert votes() == {rater.key: {"S": "5", "O": "3", "D": "4"}}


def test_a_restore_is_not_passed_off_as_an_import_or_an_abstention_and_ranks_again(db):
    cast = make_cast(small_study())
    me = cast.facilitator
    rate(cast.rater, {"FM1": (5, 3, 4)})
    reveal_round(me, 1)
    revision = create_revision(me, "A")
    open_round(me)
    rate(cast.guest, {"FM1": (5, 9, 4)})
    reveal_round(me, 2)
    start_run(me, "rpn")
    finish_runs()
    restore_revision(me, revision)
    finish_runs()
    report = client_of(me).get(cast.url("exchange:report") + "?method=rpn").text
    assert "<td>Restored</td>" in report and "<td>Imported</td>" not in report and "Out of date" not in report
    cell = client_of(me).get(cast.url("ratings:cell") + "?failure_mode=FM1&factor=O").text
    assert "Taken back by a restore" in cell and "Could not judge" not in cell


def test_a_later_row_can_be_brought_back_with_its_severity(cast):
    me, revision = cast.facilitator, create_revision(cast.facilitator, "A")
    [row] = add_failure_modes(me, [{"name": "Bursts"}])
    effects.set_effects(me, {row: [effects.add_effect(me, {"name": "No braking"}).key]})
    agree(me, [Agreement(row.key, "S", "10")])
    restore_revision(me, revision)
    restore_failure_mode(me, cast.project.failure_modes.get(pk=row.pk))
    document = full_study_document(cast.project)
    assert [document["failure_modes"][-1][key] for key in ("effect", "agreed")] == ["No braking", {"S": "10"}]
    assert len(parse_study(document).failure_modes) == 4


def test_the_history_says_what_a_restore_changed(cast):
    api, revision = Api(cast.facilitator), create_revision(cast.facilitator, "A")
    api.patch("failure-modes/FM1/", {"cause": "Wear"})
    assert api.post(f"revisions/{revision.pk}/restore/", status=200)["kept"]["name"] == "Before restoring A"
    lines = [(one["subject"], one["summary"], one["before"]) for one in api.results("history/")[:2]]
    assert lines == [("", "Restored revision A", ""), ("FM1", "Cause, as in revision A", "Wear")]
