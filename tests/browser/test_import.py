from playwright.sync_api import expect

from apps.accounts.models import User
from apps.projects.models import Project
from apps.ratings.study import study_document
from apps.spreadsheets.limits import MAX_FILE_BYTES
from tests.browser.checks import assert_accessible

SHEET = b"Failure mode,Why,Severity,Occurrence,Detection,RPN\nLeak,Worn seal,4,2,1,8\nCrack,Frost,3,5,2,31\n"


def test_a_worksheet_is_previewed_corrected_and_imported(visit, tmp_path):
    page = visit(User.objects.create(username="facilitator"), "/import/", width=360)
    with (tmp_path / "huge.csv").open("wb") as huge:
        huge.truncate(MAX_FILE_BYTES + 1)
    page.set_input_files("[type=file]", huge.name)
    expect(page.locator("#upload-refusal")).to_contain_text("limit of 20 MB")
    assert_accessible(page)

    page.set_input_files("[type=file]", {"name": "pump.csv", "mimeType": "text/csv", "buffer": SHEET})
    expect(page.get_by_role("region", name="Rows left out or doubtful")).to_contain_text("3 × 5 × 2 = 30")
    assert_accessible(page)
    page.get_by_label("Title of the project").fill("Feed pump")
    page.get_by_label("B Why").select_option("effect")
    page.get_by_label("Scale", exact=True).select_option("1-5")
    expect(page.locator(".stats")).to_contain_text("1-5")
    page.get_by_role("checkbox", name="Detection").check()
    expect(page.get_by_role("row", name="FM1 Leak 4 2 5 Worn seal")).to_be_visible()
    page.reload()
    page.get_by_role("button", name="Import as a new project").first.dblclick()

    page.wait_for_url("**/projects/*/")
    document = study_document(Project.objects.get())
    assert (document["title"], document["scale"]) == ("Feed pump", "1-5")
    leak = document["failure_modes"][0]
    assert (leak["effect"], leak["agreed"]) == ("Worn seal", {"S": "4", "O": "2", "D": "5"})
