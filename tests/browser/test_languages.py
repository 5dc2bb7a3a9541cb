from django.utils import translation
from playwright.sync_api import expect

from apps.engine.language import shown
from tests.helpers import make_cast, small_study


def test_the_scale_editor_shows_a_preset_translated_and_stores_only_what_was_retyped(transactional_db, visit):
    cast = make_cast(small_study(scale="1-3"))
    expected = cast.project.scale.to_object()
    expected["factors"][0]["terms"][1]["label"] = "Halb so wild"
    with translation.override("de"):
        mildest = shown(cast.project.scale.factors[0].terms[0].label)

    page = visit(cast.facilitator, cast.url("workspace:scale"))
    page.get_by_label("Language").click()
    page.get_by_role("button", name="Deutsch").click()
    labels = page.locator('#factors [data-key="label"]')
    expect(labels.first).to_have_value(mildest)
    labels.nth(1).fill("Halb so wild")
    page.locator("#scale-editor button.primary").click()
    page.wait_for_url(f"**{cast.url('workspace:settings')}*")

    cast.project.refresh_from_db()
    assert cast.project.scale.to_object() == expected
