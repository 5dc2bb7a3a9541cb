"""The Export page, its downloads, and the same through the API."""

import io

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.exchange.models import Exchange
from apps.exchange.revisions import create_revision
from apps.ratings.agreed import Agreement, agree
from apps.spreadsheets.reading import read_file
from tests.api.clients import Api
from tests.helpers import client_of, make_cast, rate
from tests.spreadsheets.files import ROWS, xlsx_file
from tests.spreadsheets.studies import BOTTLING
from tests.spreadsheets.test_study_workbook import comparable


@pytest.fixture
def bottling(db):
    return make_cast(BOTTLING)


def cells(response):
    assert response.status_code == 200, response.content
    [sheet] = openpyxl.load_workbook(io.BytesIO(response.content))
    return [cell for row in sheet.values for cell in row if cell is not None]


def after(label, response):
    found = cells(response)
    return found[found.index(label) + 1]


def test_a_project_with_structure_comes_back_whole_from_its_workbook(bottling):
    api = Api(bottling.facilitator)
    reading = read_file(api.call("GET", "export/?format=xlsx").content)
    assert (comparable(reading.document), reading.warnings) == (comparable(api.get("study/")), [])
    assert len(reading.document["effects"]) == len(BOTTLING["effects"])


def test_the_page_offers_a_facilitator_to_accept_the_values_before_the_form_goes_out(bottling):
    url = bottling.url("exchange:export")
    page = client_of(bottling.facilitator).get(url).text
    for words in ("4 ratings are not decided", "2 rows have a high severity vote", "1 re-rating is out of date"):
        assert words in page
    assert f"{bottling.url('ratings:accept_values')}?next={url}" in page
    assert bottling.url("ratings:accept_values") not in client_of(bottling.rater).get(url).text


def test_a_project_without_undecided_ratings_gets_no_notice(cast):
    agree(cast.facilitator, [Agreement("FM1", "S", "9")])
    assert "not decided" not in client_of(cast.facilitator).get(cast.url("exchange:export")).text


def test_the_form_has_the_layout_and_the_columns_that_were_asked_for(bottling):
    api, client = Api(bottling.facilitator), client_of(bottling.rater)
    assert "2. Process Step" in cells(api.call("GET", "export/?format=form"))
    assert "Recommended action" in cells(
        client.get(bottling.url("exchange:form"), {"layout": "aiag-4", "columns": "name"})
    )
    chosen = cells(api.call("GET", "export/?format=form&columns=name,own:Remarks"))
    assert chosen == cells(client.post(bottling.url("exchange:form"), {"columns": ["name", "own:Remarks"]}))
    assert ("Seen at the last audit" in chosen, "Chuck worn" in chosen) == (True, False)


def test_a_form_bears_a_revisions_name_only_while_it_shows_that_revision(cast):
    api = Api(cast.facilitator)
    agree(cast.facilitator, [Agreement("FM1", "S", "9")])
    assert after("Form revision:", api.call("GET", "export/?format=form")) == "Draft"
    revision = create_revision(cast.facilitator, "B")
    assert after("Form revision:", api.call("GET", "export/?format=form")) == "B"
    agree(cast.facilitator, [Agreement("FM1", "S", "4")])
    now, then = (api.call("GET", f"export/?format=form{query}") for query in ("", f"&revision={revision.pk}"))
    assert (after("Form revision:", now), after("Failure 1", now)) == ("Draft, changed since revision B", 4)
    assert (after("Form revision:", then), after("Failure 1", then)) == ("B", 9)
    for route in ("form", "workbook", "worksheet_csv", "study_file"):
        response = client_of(cast.facilitator).get(cast.url(f"exchange:{route}"), {"revision": revision.pk})
        assert 'filename="B - ' in response["Content-Disposition"]


def test_another_projects_revision_is_not_found(cast, bottling):
    revision = create_revision(bottling.facilitator, "B")
    assert Api(cast.facilitator).call("GET", f"export/?format=form&revision={revision.pk}").status_code == 404
    assert client_of(cast.facilitator).get(cast.url("exchange:form"), {"revision": revision.pk}).status_code == 404


def test_a_blind_vote_is_not_on_the_form(cast):
    api = Api(cast.facilitator)
    before = cells(api.call("GET", "export/?format=form"))
    rate(cast.rater, {"FM1": (9, 8, 7)})
    assert cells(api.call("GET", "export/?format=form")) == before


def test_where_votes_are_restricted_every_member_still_gets_the_files_without_them(db):
    cast = make_cast(BOTTLING | {"anonymous": True})
    api = Api(cast.rater)
    statuses = {key: api.call("GET", f"export/?format={key}").status_code for key in ("study", "xlsx", "csv", "form")}
    assert statuses == {"study": 403, "xlsx": 403, "csv": 200, "form": 200}
    page = client_of(cast.rater).get(cast.url("exchange:export")).text
    assert [cast.url(f"exchange:{route}") in page for route in ("workbook", "study_file", "form")] == [
        False,
        False,
        True,
    ]


def test_the_imported_workbook_is_offered_and_handed_back(cast):
    data = xlsx_file(ROWS)
    api = Api(cast.facilitator)
    created = api.client.post(api.url("/import/"), {"file": SimpleUploadedFile("Ours.xlsx", data)}).json()
    response = api.call("GET", f"/projects/{created['id']}/export/?format=original")
    assert (response.content, response["Content-Disposition"]) == (data, 'attachment; filename="Ours.xlsx"')
    assert "Ours.xlsx" in client_of(cast.facilitator).get(reverse("exchange:export", args=[created["id"]])).text


def test_a_form_that_goes_out_is_the_version_last_exchanged(cast):
    Api(cast.facilitator).call("GET", "export/?format=form")
    assert [exchange.kind for exchange in Exchange.objects.filter(project=cast.project)] == [Exchange.Kind.FORM]


def test_the_csv_comes_with_decimal_commas_on_request(bottling):
    from_api = Api(bottling.facilitator).call("GET", "export/?format=csv&dialect=semicolon").content
    from_page = client_of(bottling.rater).get(bottling.url("exchange:worksheet_csv"), {"dialect": "semicolon"}).content
    assert b";3,46;" in from_api == from_page


@pytest.mark.parametrize(
    ("query", "place"),
    [
        ("format=form&layout=vda", "layout"),
        ("format=csv&layout=aiag-4", "layout"),
        ("format=form&dialect=semicolon", "dialect"),
        ("format=form&columns=name,colour", "columns"),
        ("format=original&revision=1", "revision"),
        ("format=form&revision=B", "revision"),
    ],
)
def test_an_option_that_does_not_fit_is_refused_by_name(cast, query, place):
    response = Api(cast.facilitator).call("GET", f"export/?{query}")
    assert (response.status_code, response.json()["error"]["place"]) == (400, place)
