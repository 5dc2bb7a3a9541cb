from django.urls import include, path

handler429 = "apps.accounts.views.signing_in.too_many_requests"

urlpatterns = [
    # What a room asks for all the time is tried first.
    path("", include("apps.ratings.urls")),
    path("", include("apps.brainstorm.urls")),
    path("", include("apps.workspace.urls")),
    path("", include("apps.worksheet.pages.urls")),
    path("", include("apps.projects.urls")),
    path("", include("apps.rankings.urls")),
    path("", include("apps.actions.urls")),
    path("", include("apps.checks.urls")),
    path("", include("apps.exchange.urls")),
    path("", include("apps.comments.urls")),
    path("", include("apps.reuse.urls")),
    path("", include("apps.languages.urls")),
    path("", include("apps.digests.urls")),
    path("accounts/", include("apps.accounts.urls")),
    path("api/v1/", include("apps.api.urls")),
]
