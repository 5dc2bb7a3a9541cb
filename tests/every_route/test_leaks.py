"""A secret is kept if all that others can read is the same, whatever the secret is."""

import io
import re

import openpyxl
import pytest

from apps.brainstorm.ideas import save_idea
from apps.brainstorm.sessions import open_brainstorm_of, reveal
from apps.exchange.copying import copy_project
from apps.exchange.exports import export_study
from apps.exchange.revisions import create_revision
from apps.projects.changes import changing
from apps.projects.models import Member
from apps.rankings.runs import start_all_methods
from apps.ratings.ballots import save_choices, save_priorities, submit_ballot
from apps.ratings.choices import Choice
from apps.ratings.rounds import reveal_round, set_aside_for_open_round
from tests.api.scene import undone
from tests.every_route.walking import make_walk
from tests.helpers import finish_runs

# What differs from one walk to the next, whatever the ratings are.
CHANCE = re.compile(
    "|".join(
        [
            r"\b[A-Za-z0-9]{64}\b",  # CSRF tokens
            r'"now": ?\d+|(\d{4}-\d\d-\d\dT|\d+ \w{3}( \d{4})?, )\d\d:\d\d[\d:.]*',  # times
            r'[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}|"id":\d+|clip\d+',  # ids of rows and of shapes
        ]
    )
)


def readable(response):
    if "spreadsheetml" in response.headers.get("Content-Type", ""):
        return [list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(response.content))]
    return CHANCE.sub("", response.content.decode())


def everything_seen_by(walk, role):
    """Every page, export and route, and what new runs, a revision and a copy would show."""
    facilitator, client = walk.cast.facilitator, walk.client(role)
    with changing(facilitator.project):
        pass  # A new version, so that no cache can hide a leak.
    seen = {name: readable(client.get(url)) for name, url in walk.pages_for(role).items()}
    with undone():
        runs = start_all_methods(facilitator)
        finish_runs()
        for run in runs:
            run.refresh_from_db()
            explanation = walk.cast.url("rankings:explain", run.pk) + "?failure_mode=FM1"
            seen[f"new {run.method}"] = run.result_json, run.frozen.document_json
            seen[f"explained {run.method}"] = readable(client.get(explanation))
        seen["new revision"] = create_revision(facilitator, "Now").document_json
        seen["new copy"] = export_study(copy_project(facilitator, "Copy", keep_ratings=True).project)
    return seen


def speak(member, term, importance, ratio):
    cells = [(key, factor) for key in ("FM1", "FM2", "FM3") for factor in "SOD"]
    save_choices(member, 2, [Choice(key, factor, term, reason=f"Because {term}") for key, factor in cells])
    comparisons = [["S", "O", ratio], ["S", "D", ratio], ["O", "D", "1"]]
    save_priorities(member, 2, importance={"S": importance, "O": "M", "D": "M"}, comparisons=comparisons)
    submit_ballot(member, 2)


def differences(first, second):
    return {name for name in first if first[name] != second[name]}


def make_open_walk(**options):
    """Without agreed ratings, which would cover up a leak."""
    walk = make_walk(**options)
    set_aside_for_open_round(walk.cast.facilitator)
    return walk


@pytest.mark.parametrize(("role", "speaker"), [("facilitator", "guest"), ("observer", "guest"), ("guest", "rater")])
def test_nothing_that_others_can_read_depends_on_a_blind_ballot(db, role, speaker):
    walk, worlds = make_open_walk(), []
    for secret in (("2", "VL", "1/5"), ("9", "VH", "5")):
        speak(getattr(walk.cast, speaker), *secret)
        worlds.append(everything_seen_by(walk, role))
    assert differences(*worlds) == set()


def test_the_same_walk_sees_the_ballot_once_it_is_revealed(db):
    walk, worlds = make_open_walk(), []
    for secret in (("2", "VL", "1/5"), ("9", "VH", "5")):
        with undone():
            speak(walk.cast.guest, *secret)
            reveal_round(walk.cast.facilitator, 2)
            worlds.append(everything_seen_by(walk, "observer"))
    assert differences(*worlds) >= {"ratings:cell", "exchange:workbook", "api:ratings", "new fahp", "new revision"}


@pytest.mark.parametrize(("role", "anonymous"), [("facilitator", True), ("observer", True), ("observer", False)])
def test_only_an_anonymous_project_looks_the_same_when_two_members_trade_places(db, role, anonymous):
    walk, worlds = make_open_walk(anonymous=anonymous), []
    pair = [walk.cast.rater, walk.cast.guest]
    for first, second in (pair, pair[::-1]):
        with undone():
            for member, key, secret in ((first, "a", ("2", "VL", "1/5")), (second, "b", ("9", "VH", "5"))):
                Member.objects.filter(pk=member.pk).update(shuffle_key=key)
                speak(member, *secret)
            reveal_round(walk.cast.facilitator, 2)
            worlds.append(everything_seen_by(walk, role))
    assert bool(differences(*worlds)) != anonymous, differences(*worlds)


def think(walk, member, name):
    brainstorm = open_brainstorm_of(walk.cast.project)
    idea = {"key": "a", "stamp": 1, "name": name, "effects": [name], "causes": [{"text": name}]}
    save_idea(member, brainstorm.pk, idea)
    for route in ("brainstorm:board", "brainstorm:status"):
        walk.urls[route] = walk.cast.url(route, brainstorm.pk)
    return brainstorm


def pages_seen_by(walk, role, namespaces=("brainstorm", "exchange:history", "api:history", "workspace:overview")):
    client = walk.client(role)
    return {
        name: readable(client.get(url)) for name, url in walk.pages_for(role).items() if name.startswith(namespaces)
    }


def test_an_idea_is_seen_by_its_author_alone_until_the_reveal(db):
    walk, secret = make_walk(), "Valve sticks"
    brainstorm = think(walk, walk.cast.guest, secret)

    def showing(pages):
        return [name for name, content in pages.items() if secret in str(content)]

    assert showing(everything_seen_by(walk, "facilitator")) == showing(pages_seen_by(walk, "rater")) == []
    assert showing(pages_seen_by(walk, "guest")) == ["brainstorm:write"]
    reveal(walk.cast.facilitator, brainstorm)
    assert showing(pages_seen_by(walk, "facilitator")) == ["brainstorm:board"]


@pytest.mark.parametrize("anonymous", [True, False])
def test_only_an_anonymous_brainstorm_looks_the_same_whoever_wrote_an_idea(db, anonymous):
    walk, worlds = make_walk(anonymous=anonymous), []
    for author in (walk.cast.rater, walk.cast.guest):
        with undone():
            brainstorm = think(walk, author, "Valve sticks")
            writing = pages_seen_by(walk, "facilitator")
            reveal(walk.cast.facilitator, brainstorm)
            # On PostgreSQL a card's id differs from one walk to the next.
            revealed = re.sub(r"\d+", "", pages_seen_by(walk, "facilitator")["brainstorm:board"])
            worlds.append(writing | {"revealed": revealed})
    assert differences(*worlds) == (set() if anonymous else {"brainstorm:board", "brainstorm:status", "revealed"})
