import json
from datetime import timedelta

import pytest
from django.utils import timezone

from apps.actions.priority import without_actions
from apps.actions.study import full_study_document
from apps.checks.findings import findings_of, open_findings
from apps.checks.waiving import Selection, waive
from apps.engine.checks import CHECKS
from apps.exchange.copying import copy_project
from apps.exchange.study_import import import_study
from fmea_site import file_commands
from tests.api.clients import Api
from tests.checks.studies import DONE, PENDING, SOUND, spoilt
from tests.helpers import client_of, make_cast, rate, small_study


@pytest.fixture
def cast(db):
    """With findings for each kind of place."""
    document = spoilt("FM3", cause="", actions=[DONE, PENDING | {"due": "2020-01-01"}], after={"S": 2})
    document["failure_modes"][1] |= {
        "no_action_reason": "",
        "agreed": {"D": 3},
        "ratings": {"a": {"O": 2}, "b": {"O": 3}},
    }
    document["failure_modes"][0]["after_outdated"] = True
    return make_cast(document | {"header": {}, "outline": [{"item": "Pedal"}]})


def codes(cast):
    return [finding.code for finding in open_findings(cast.project)]


def lint(tmp_path, capsys, document, *options):
    (tmp_path / "study.json").write_text(json.dumps(document))
    return file_commands.main(["lint", str(tmp_path / "study.json"), *options]), capsys.readouterr().out


def test_lint_tells_findings_from_bad_input_by_its_status(tmp_path, capsys):
    late = spoilt("FM3", actions=[PENDING])
    assert lint(tmp_path, capsys, SOUND) == (0, "No findings.\n")
    assert lint(tmp_path, capsys, late, "--date", "2030-06-02") == (
        3,
        "action_overdue: Action overdue (1)\n  FM3  “Fit a sleeve” was due on 2030-06-01.\n\n1 finding.\n",
    )
    assert lint(tmp_path, capsys, late, "--date=2031-01-01", "--ignore=action_overdue") == (
        0,
        "No findings, 1 ignored.\n",
    )
    assert lint(tmp_path, capsys, {"title": "No format"}) == (1, "")
    assert lint(tmp_path, capsys, SOUND, "--date", "soon") == (2, "")


def test_the_api_the_exported_file_and_its_import_have_the_same_findings_and_waivers(cast, tmp_path, capsys):
    api = Api(cast.facilitator)
    assert api.post("checks/waive/", {"code": "header_incomplete", "reason": "Not issued yet"}, 200) == {"count": 2}
    document = api.get("study/")
    status, text = lint(tmp_path, capsys, document, "--format", "json")
    assert status == 3
    assert json.loads(text) == {
        "findings": api.get("checks/")["results"],
        "waived": api.get("checks/?waived=true")["results"],
    }
    assert findings_of(import_study(cast.outsider, document).project) == findings_of(cast.project)
    assert "waivers" not in full_study_document(copy_project(cast.facilitator, "Next year").project)
    assert api.results("checks/?failure_mode=FM2", "code") == ["undecided", "no_action"]


def test_every_finding_links_to_a_page_that_its_reader_can_open(cast):
    for member in (cast.facilitator, cast.observer):
        client, links = client_of(member), {}
        for code in dict.fromkeys(codes(cast)):
            links[code] = client.get(cast.url("checks:list"), {"code": code}).context["lines"][0][1][0].url
            assert client.get(links[code]).status_code == 200, code
    assert {CHECKS[code].place for code in links} >= {"worksheet", "decision", "new_action", "rerating", "outline"}
    assert client.get(links["action_overdue"]).context["action"].title == PENDING["title"]


def test_a_waiver_is_kept_in_the_history_and_the_report_until_it_is_withdrawn(cast):
    client, url = client_of(cast.facilitator), cast.url("checks:list") + "?code=no_action"
    [finding] = client.get(url).context["findings"]
    assert client.post(url, {"finding": finding.id, "reason": " "}).context["form"].errors
    assert "Kept" in client.post(url, {"reason": "Kept"}).text
    client.post(url, {"finding": finding.id, "reason": "<b>Customer</b> agreed"})
    assert "no_action" not in codes(cast)
    event = cast.project.events.first()
    assert (event.text, event.after) == ("Waived a finding: High risk without an action", "<b>Customer</b> agreed")
    assert "&lt;b&gt;Customer&lt;/b&gt; agreed" in client.get(cast.url("exchange:report")).text
    client.post(url + "&show=waived", {"finding": finding.id})
    assert "no_action" in codes(cast)
    assert cast.project.events.first().before == "<b>Customer</b> agreed"


def test_a_risk_that_rises_is_not_covered_by_a_waiver_or_by_a_page_from_before(cast):
    client, api, url = client_of(cast.facilitator), Api(cast.facilitator), cast.url("checks:list") + "?code=no_action"
    group = "no_action:" + client.get(url).context["token"]
    [id] = api.results("checks/?code=no_action", "id")
    client.post(url, {"all": group, "reason": "Rare"})
    assert "no_action" not in codes(cast)
    api.patch("effects/E1/", {"agreed": 10})
    assert "Its waiver has lapsed" in client.post(url, {"all": group, "reason": "Rare"}).text
    assert api.refusal("POST", "checks/waive/", {"findings": [id], "reason": "Rare"})[0] == 409
    waive(cast.facilitator, Selection(code="no_action"), "Still rare")
    assert [waiver.reason for waiver in cast.project.waivers.all()] == ["Still rare"]


def test_a_reason_mends_a_lowered_severity_and_leads_back_to_the_findings(cast):
    client, url = client_of(cast.facilitator), cast.url("checks:list") + "?code=severity_lowered"
    [(_line, links)] = client.get(url).context["lines"]
    assert client.post(links[0].url, {"severity_reason": "A second circuit takes over"}).url == url
    assert "severity_lowered" not in codes(cast)


def test_a_row_found_without_an_action_is_on_the_list_of_those_that_need_one(cast):
    found = {finding.failure_mode for finding in open_findings(cast.project) if finding.code == "no_action"}
    assert found and found <= {priority.row.id for priority in without_actions(cast.project)}


def test_an_action_becomes_overdue_overnight_without_any_change(db, monkeypatch):
    today = timezone.localdate()
    cast = make_cast(spoilt("FM3", actions=[PENDING | {"due": today.isoformat()}]))
    assert codes(cast) == []
    monkeypatch.setattr(timezone, "localdate", lambda: today + timedelta(days=1))
    assert codes(cast) == ["action_overdue"]


def test_a_newcomer_meets_no_findings_and_blind_votes_change_none(db):
    cast = make_cast(small_study(rows=5))
    before = Api(cast.facilitator).get("checks/")
    rate(cast.rater, {"FM1": (10, 9, 1)})
    rate(cast.guest, {"FM1": (2, 3, 1)})
    client = client_of(cast.facilitator)
    assert cast.url("checks:list") not in client.get(cast.url("workspace:overview")).text
    assert client.get(cast.url("checks:marks")).json()["rows"] == {}
    assert Api(cast.facilitator).get("checks/") == before


@pytest.mark.parametrize(
    ("route", "sign"),
    [("workspace:overview", "No cause"), ("exchange:report", "No cause"), ("workspace:worksheet", "finding-marks")],
)
def test_members_see_findings_and_guests_do_not(cast, route, sign):
    assert sign in client_of(cast.observer).get(cast.url(route)).text
    assert sign not in client_of(cast.guest).get(cast.url(route)).text
