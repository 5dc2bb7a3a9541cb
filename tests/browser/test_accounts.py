from playwright.sync_api import expect

from apps.accounts.invitations import first_account_path
from apps.accounts.models import User
from apps.accounts.people import password_reset_path
from apps.accounts.tokens import find_token
from tests.accounts.identity_provider import identity_provider
from tests.accounts.people import PASSWORD, make_user
from tests.browser.checks import assert_accessible
from tests.processes import Site


def create_account(page, username):
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password, again").fill(PASSWORD)
    assert_accessible(page)
    page.get_by_role("button", name="Create the account").click()


def choose_from_menu(page, entry):
    page.locator(".topbar .menu:not(.languages) summary").click()
    page.locator(".topbar .menu:not(.languages)").get_by_text(entry, exact=True).click()


def test_the_owner_invites_a_colleague_who_makes_and_revokes_a_token_on_a_phone(visit):
    owner = visit(None, first_account_path())
    create_account(owner, "owner")
    choose_from_menu(owner, "People")
    owner.get_by_role("button", name="Make an invitation link").click()
    link = owner.get_by_label("The invitation link").input_value()
    assert_accessible(owner)

    colleague = visit(None, link, width=360)
    create_account(colleague, "colleague")
    choose_from_menu(colleague, "API tokens")
    colleague.get_by_label("Name").fill("Dashboard")
    colleague.get_by_role("button", name="Make the token").click()
    secret = colleague.get_by_label("Your new token").input_value()
    assert_accessible(colleague)
    assert find_token(secret).user == User.objects.get(username="colleague")

    colleague.on("dialog", lambda question: question.accept())
    colleague.get_by_role("button", name="Revoke").click()
    expect(colleague.get_by_text("No tokens yet")).to_be_visible()
    assert find_token(secret) is None


def test_a_forgotten_password_is_reset_and_then_signs_in(visit):
    page = visit(None, password_reset_path(make_user("member")), width=360)
    page.get_by_label("New password", exact=True).fill("another set of words")
    page.get_by_label("New password, again").fill("another set of words")
    assert_accessible(page)
    page.get_by_role("button", name="Save and sign in").click()
    choose_from_menu(page, "Sign out")

    page.get_by_label("Username or e-mail address").fill("member")
    page.get_by_label("Password").fill("another set of words")
    assert_accessible(page)
    page.get_by_role("button", name="Sign in").click()
    choose_from_menu(page, "Profile")

    expect(page.get_by_label("E-mail address")).to_have_value("member@example.com")
    assert_accessible(page)


def test_the_content_security_policy_lets_a_sign_in_go_to_the_provider_and_back(visit, tmp_path, empty_tables):
    with identity_provider() as provider, Site(tmp_path, RISKROOM_OIDC_SIGNUP="true", **provider.environment) as site:
        site.start_from(empty_tables)
        site.serve()
        page = visit(None, f"{site.url}/accounts/login/")

        page.get_by_role("button", name="Continue with your company account").click()

        expect(page.locator(".topbar .menu:not(.languages) summary")).to_have_text("Rater 1")
