"""The pages of Update from a file, and of the stored file."""

import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.exchange.models import Original
from tests.exchange.updating.test_updates import SHEET, edited
from tests.helpers import client_of
from tests.spreadsheets.files import ROWS, xlsx_file


class Review:
    def __init__(self, site, data):
        self.client = client_of(site.me)
        url = reverse("exchange:update", args=[site.me.project_id])
        self.url = self.client.post(url, {"file": SimpleUploadedFile("newer.csv", data)}).url
        self.page = self.client.get(self.url)

    def apply(self, **choices):
        """As a browser would, with the hidden fields of the page that it shows."""
        hidden = re.findall(r'type="hidden" name="(version|same)" value="([^"]*)"', self.page.text)
        fields = {f"choice:{id}": choice for id, choice in choices.items()}
        self.page = self.client.post(self.url, dict(hidden) | fields)
        return self.page


@pytest.fixture
def site(imported):
    return imported(SHEET.encode())


def test_nothing_is_applied_until_each_conflict_is_settled_and_then_only_once(site):
    site.decide("FM1", O="8")
    review = Review(site, edited(("Seal worn,4", "<b>Seal</b> worn,2")))
    assert "&lt;b&gt;Seal" in review.page.text and "<b>Seal" not in review.page.text
    assert "Settle each conflict" in review.apply().text
    assert site.rows()["FM1"]["cause"] == "Seal worn"
    assert review.apply(**{"FM1:rating_O": "file"}).status_code == 302
    review.apply()
    assert (site.rows()["FM1"]["agreed"]["O"], len(site.results("revisions/"))) == ("2", 1)


def test_the_preview_comes_again_if_the_project_has_changed_meanwhile(site):
    review = Review(site, edited(("Seal worn,4", "Seal worn,2")))
    site.decide("FM1", O="8")
    page = review.apply().text
    assert "has changed meanwhile" in page and "choice:FM1:rating_O" in page
    assert site.rows()["FM1"]["agreed"]["O"] == "8"


def test_what_changes_in_a_row_marked_as_the_same_is_shown_before_it_is_applied(site):
    review = Review(site, edited(("No grease,3", "Old grease,6")))
    assert "Occurrence" in review.apply(**{"FM3:match": "same"}).text
    assert review.apply(**{"FM3:match": "same"}).status_code == 302
    assert (site.rows()["FM3"]["cause"], site.rows()["FM3"]["agreed"]["O"]) == ("Old grease", "6")


def test_a_file_that_cannot_be_read_is_refused_with_its_name(site):
    assert "newer.csv: This is a PDF" in Review(site, b"%PDF-1.7").page.text


def test_a_workbook_imported_on_the_page_is_kept_with_its_corrections_until_it_is_deleted(cast):
    client = client_of(cast.facilitator)
    preview = client.post(reverse("exchange:import"), {"file": SimpleUploadedFile("Line.xlsx", xlsx_file(ROWS))}).url
    form = client.get(f"{preview}?backwards=D").context
    fields = {field.name: field.value() for name in ("form", "options") for field in form[name] if field.value()}
    client.post(f"{preview}?backwards=D", fields | {"import": ""})
    original = Original.objects.get()
    assert (original.filename, original.choices["backwards"]) == ("Line.xlsx", ["D"])
    assert "Nothing has changed" in client.get(reverse("exchange:original", args=[original.pk])).text
    page = client.post(reverse("exchange:delete_original", args=[original.pk]), follow=True)
    assert "No workbook is stored" in page.text and not Original.objects.exists()
