from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from pathlib import Path

import orjson
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from apps.accounts.models import User
from apps.exchange.models import Upload
from apps.exchange.uploads import KEPT_PER_USER, import_upload, keep_upload
from apps.projects.models import Project
from apps.projects.saved_scales import save_scale
from apps.ratings.study import study_document
from apps.spreadsheets.limits import MAX_FILE_BYTES
from apps.spreadsheets.reading import read_file
from tests.helpers import client_of, small_study
from tests.spreadsheets.files import HEADER, xlsx_file

WORKSHEETS = Path(__file__).parent.parent / "spreadsheets" / "worksheets"
PLAIN = b"Failure mode,Severity,Occurrence,Detection\nLeak,4,2,1\nCrack,3,5,2\n"


@pytest.fixture
def user(db):
    return User.objects.create(username="facilitator")


@pytest.fixture
def client(user):
    return client_of(user)


def upload(client, data, name="pump.csv"):
    return client.post(reverse("exchange:import"), {"file": SimpleUploadedFile(name, data)}, follow=True)


def send(preview, **edits):
    """Sends a preview's form as the browser would, with these fields edited."""
    fields = {field.name: field.value() for field in preview.context["form"]}
    return preview.client.post(preview.wsgi_request.get_full_path(), fields | edits, follow=True)


def accept(preview, **edits):
    return send(preview, **edits, **{"import": ""})


def agreed():
    return {row["name"]: row["agreed"] for row in study_document(Project.objects.get())["failure_modes"]}


def test_the_preview_explains_itself_and_the_history_keeps_its_warnings(client):
    preview = upload(client, (WORKSHEETS / "made-process-form.xlsx").read_bytes(), "form.xlsx")
    for text in ("Potential Failure Mode", "Seal pinched", "Guessed: 1-10", "because of the note", "4 × 5 × 6"):
        assert text in preview.text
    rows = {warning.row: warning.left_out for warning in preview.context["page"]}
    assert (rows[7], rows[10], preview.context["rated"]) == (True, False, 4)
    assert not Project.objects.exists()

    accept(preview, title="Lid assembly")
    project = Project.objects.get(title="Lid assembly", members__user__username="facilitator")
    kept = project.events.filter(summary__startswith="Import warning", subject__startswith="Row")
    assert [event.subject for event in kept] == [f"Row {row}" for row in rows]
    assert not Upload.objects.get().data


def test_a_sheet_in_which_nothing_is_recognised_can_be_mapped(client):
    preview = upload(client, b"11;4;2;1\n12;3;5;2\n")
    assert preview.context["refusal"]
    preview = send(preview, column_0="name")
    roles = {"column_1": "rating_D", "column_2": "rating_O", "column_3": "rating_S"}
    accept(send(send(preview, header_row=0), column_0="name", **roles), title="Mapped")
    assert agreed() == {"11": {"S": "1", "O": "2", "D": "4"}, "12": {"S": "2", "O": "5", "D": "3"}}


def test_the_scale_and_a_backwards_factor_can_be_corrected_in_turn(client):
    accept(send(send(upload(client, PLAIN), backwards=["D"]), scale="1-5"))
    assert Project.objects.get().scale.name == "1-5"
    assert agreed()["Leak"] == {"S": "4", "O": "2", "D": "5"}


def test_a_saved_scale_brings_its_own_factors_and_takes_them_away_again(client, user):
    terms = [{"code": str(value), "value": value} for value in range(1, 6)]
    scale = save_scale(user, {"name": "Own", "top": 5, "factors": [{"code": code, "terms": terms} for code in "SC"]})
    preview = send(upload(client, PLAIN), scale=f"saved:{scale.pk}")
    preview = send(send(preview, column_3="rating_C"), backwards=["C"])
    assert send(preview, scale="1-5").context["rated"] == 2
    accept(preview)
    assert agreed()["Leak"] == {"S": "4", "C": "5"}


def test_a_role_moves_to_the_column_that_was_given_it_last(client):
    preview = send(send(upload(client, PLAIN), column_2="rating_S"), column_3="rating_S")
    assert [column.index for column in preview.context["layout"].columns if column.role == "rating_S"] == [3]


def test_choosing_another_sheet_drops_the_corrections_to_the_last(client):
    preview = send(upload(client, (WORKSHEETS / "made-amdec.xlsx").read_bytes(), "a.xlsx"), scale="1-7")
    layout = preview.context["layout"]
    other = next(name for name in layout.sheets if name != layout.sheet)
    preview = send(preview, sheet=other, title="Kept")
    assert preview.context["corrections"] == {"sheet": other, "title": "Kept"}
    assert preview.context["layout"].sheet == other


def test_a_correction_is_shown_before_it_is_imported(client):
    assert "Nothing is imported yet" in accept(upload(client, PLAIN), backwards=["S"]).text
    assert not Project.objects.exists()


def test_a_study_file_takes_the_title_that_is_typed_but_not_an_empty_one(client):
    document = {key.upper(): value for key, value in small_study().items()}
    preview = upload(client, orjson.dumps(document), "study.json")
    assert list(accept(preview, title=" ").context["form"].errors) == ["title"]
    accept(preview, title="Renamed")
    assert Project.objects.get().title == "Renamed"


@pytest.mark.parametrize(
    "query", ["sheet=%00", "header_row=99&column_x=name", "column_1=none", "backwards=Q", "scale=no"]
)
def test_a_mangled_address_still_offers_a_way_back(client, query):
    response = client.get(f"{upload(client, PLAIN).wsgi_request.path}?{query}")
    assert "Undo my corrections" in response.text


@pytest.mark.parametrize(("data", "words"), [(b"", "empty"), (b'{"format": "other"}', "riskroom-study")])
def test_a_file_that_cannot_be_read_is_refused_with_the_cause(client, data, words):
    response = upload(client, data)
    assert words in response.text
    assert 'type="file"' in response.text


def test_an_oversized_upload_is_refused_unread_with_the_limit(client):
    response = client.post(reverse("exchange:import"), CONTENT_LENGTH=str(10 * MAX_FILE_BYTES))
    assert (response.status_code, "limit of 20 MB" in response.text) == (413, True)
    assert "limit of 20 MB" in upload(client, b"x" * (MAX_FILE_BYTES + 1)).context["form"].errors["file"][0]
    assert not Upload.objects.exists()


def test_an_upload_needs_an_account_and_the_csrf_token(user):
    assert Client().get(reverse("exchange:import")).url.startswith(reverse("account_login"))
    strict = Client(enforce_csrf_checks=True)
    strict.force_login(user)
    assert upload(strict, PLAIN).status_code == 403


def test_an_upload_is_its_owners_alone_and_expires(client):
    path = upload(client, PLAIN).wsgi_request.path
    assert client_of(User.objects.create(username="other")).get(path).status_code == 404
    Upload.objects.update(created_at=timezone.now() - timedelta(hours=2, minutes=1))
    assert "kept for 2 hours" in client.get(path).text
    assert not Upload.objects.exists()


def test_only_a_users_latest_uploads_are_kept(user):
    kept = [keep_upload(user, SimpleUploadedFile("a.csv", PLAIN)) for _ in range(KEPT_PER_USER + 2)]
    assert set(Upload.objects.all()) == set(kept[2:])


def test_a_second_click_leads_to_the_first_ones_project(client):
    preview = upload(client, PLAIN)
    assert accept(preview).redirect_chain == accept(preview).redirect_chain
    assert Project.objects.count() == 1


def test_two_clicks_at_once_make_one_project(transactional_db, user):
    pending, reading = keep_upload(user, SimpleUploadedFile("a.csv", PLAIN)), read_file(PLAIN)

    def click(title):
        try:
            return import_upload(pending, reading, title).pk
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(click, ["Pump", "Pump"])) == [Project.objects.get().pk] * 2


def test_the_preview_shows_the_header_and_own_columns_and_takes_corrections_of_both(client):
    preview = upload(client, (WORKSHEETS.with_name("kinds") / "seven-step-form.xlsx").read_bytes(), "form.xlsx")
    assert (preview.context["modes"], preview.context["own_columns"]) == (
        3,
        [("Remarks", "Text", "Seen at the last audit")],
    )
    preview = send(preview, **{"field:customer": "Example Shops", "column_15": "own"})
    accept(preview, **{"field:confidentiality": ""})
    document = study_document(Project.objects.get())
    assert (document["header"]["customer"], document["header"]["number"]) == ("Example Shops", "P-0042")
    assert "confidentiality" not in document["header"]
    first = document["failure_modes"][0]
    assert (first["fields"]["Special Characteristics"], len(first["effect_ids"])) == ("CC", 2)


def test_other_sheets_can_be_brought_in_all_at_once_and_left_out_one_by_one(client):
    sheets = {name: [HEADER, [f"{name} fails", 7, 3, 4]] for name in ("Pump", "Valve", "Hose", "Fan <1>")}
    preview = upload(client, xlsx_file(sheets=sheets), "plant.xlsx")
    assert "Fan &lt;1&gt;" in preview.text and "Fan <1>" not in preview.text
    preview = send(send(preview, **{"sheet:*": "part"}), **{"sheet:Hose": "ignore"})
    accept(preview)
    assert list(agreed()) == ["Pump fails", "Valve fails", "Fan <1> fails"]
