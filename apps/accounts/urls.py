from allauth.account import views as allauth_views
from django.urls import include, path, re_path

from apps.accounts import openid
from apps.accounts.views import administration, new_account, own_account, signing_in
from apps.accounts.views.new_account import form_page

own_routes = [
    path("", own_account.profile, name="profile"),
    path("tokens/", own_account.tokens, name="tokens"),
    path("tokens/<int:token_id>/revoke/", own_account.revoke_token, name="revoke_token"),
    path("people/", administration.people, name="people"),
    path("people/<int:user_id>/", administration.change_person, name="change_person"),
    path("invitations/<int:invitation_id>/revoke/", administration.revoke_invitation, name="revoke_invitation"),
    path("first/<slug:secret>/", new_account.first_account, name="first_account"),
    path("invited/<slug:secret>/", new_account.accept_invitation, name="accept_invitation"),
]

# Only those of allauth's routes that Riskroom uses, under the names by which allauth looks for them.
urlpatterns = [
    path("", include((own_routes, "accounts"))),
    path("login/", form_page(signing_in.SignIn.as_view()), name="account_login"),
    path("logout/", allauth_views.logout, name="account_logout"),
    path("signup/", new_account.sign_up, name="account_signup"),
    path("password/change/", form_page(signing_in.ChangePassword.as_view()), name="account_change_password"),
    path("password/reset/", form_page(signing_in.ForgottenPassword.as_view()), name="account_reset_password"),
    path("password/reset/done/", allauth_views.password_reset_done, name="account_reset_password_done"),
    re_path(
        r"^password/reset/key/(?P<uidb36>[0-9A-Za-z]+)-(?P<key>.+)/$",
        form_page(signing_in.NewPassword.as_view()),
        name="account_reset_password_from_key",
    ),
    path("oidc/<slug:provider_id>/login/", signing_in.go_to_provider, name="openid_connect_login"),
    path("oidc/<slug:provider_id>/login/callback/", openid.callback, name="openid_connect_callback"),
]
