from django.urls import path

from apps.projects.web import PROJECT
from apps.worksheet.urls import routes as worksheet_routes
from apps.workspace.views import across, all_projects, home, overview, plan, session, settings, shelves

app_name = "workspace"
urlpatterns = [
    path("", home.home, name="home"),
    path("search/", across.search, name="search"),
    path("waiting/", across.tasks, name="tasks"),
    path("bin/", shelves.bin_, name="bin"),
    path("accounts/projects/", all_projects.all_projects, name="all_projects"),
    path("projects/new/", home.new_project, name="new_project"),
    path("examples/<slug:slug>/", home.open_example, name="open_example"),
    path(PROJECT, overview.overview, name="overview"),
    path(f"{PROJECT}figures/", across.figures, name="figures"),
    path(f"{PROJECT}summary/", session.summary, name="summary"),
    path(f"{PROJECT}discuss/vote/end/", session.end_vote, name="end_vote"),
    *worksheet_routes,
    path(f"{PROJECT}worksheet/control-plan/", plan.control_plan, name="plan"),
    path(f"{PROJECT}settings/", settings.settings, name="settings"),
    path(f"{PROJECT}settings/delete/", shelves.delete, name="delete"),
    path(f"{PROJECT}settings/archive/", shelves.archive, name="archive"),
    path(f"{PROJECT}settings/unarchive/", shelves.unarchive, name="unarchive"),
    path(f"{PROJECT}settings/scale/", settings.scale_editor, name="scale"),
    path(f"{PROJECT}settings/scale/store/", settings.store_scale, name="store_scale"),
    path(f"{PROJECT}settings/scale/<int:scale_id>/forget/", settings.forget_scale, name="forget_scale"),
]
