from django.urls import URLPattern, path, re_path, register_converter
from django.urls.converters import StringConverter
from rest_framework.views import APIView

from apps.api.errors import unknown_route
from apps.api.resources import documentation, projects, results, runs, team, worksheet


class KeyConverter(StringConverter):
    """An id is a user's text and may hold slashes, so no route continues the path of one that ends in an id."""

    regex = r"[^\x00]+"

    def to_python(self, value: str) -> str:
        # No id has space around it. Clients would take ".." for the folder above, but leave "%20.." alone.
        return value.strip()


register_converter(KeyConverter, "key")

PROJECT = "projects/<uuid:project_id>/"
ROUND = f"{PROJECT}rounds/<int:number>/"
RUN = "runs/<uuid:run_id>/"
ROW = "<key:failure_mode_id>/"


def route(pattern: str, view: type[APIView], name: str) -> URLPattern:
    return path(pattern, view.as_view(), name=name)


app_name = "api"
urlpatterns = [
    route("projects/", projects.ProjectsView, "projects"),
    route(PROJECT, projects.OneProjectView, "project"),
    route(f"{PROJECT}study/", projects.StudyView, "study"),
    route("examples/", projects.ExamplesView, "examples"),
    route("examples/<slug:example_id>/copy/", projects.ExampleCopyView, "copy_example"),
    route("methods/", runs.MethodsView, "methods"),
    route(f"{PROJECT}runs/", runs.RunsView, "runs"),
    route(RUN, runs.OneRunView, "run"),
    route(f"{RUN}cancel/", runs.RunCancellationView, "cancel_run"),
    route(f"{RUN}explanations/{ROW}", runs.ExplanationView, "explanation"),
    route(f"{PROJECT}rankings/<slug:method>/", results.RankingView, "ranking"),
    route(f"{PROJECT}comparison/", results.ComparisonView, "comparison"),
    route(f"{PROJECT}stability/", results.StabilityView, "stability"),
    route(f"{PROJECT}failure-modes/", worksheet.FailureModesView, "failure_modes"),
    route(f"{PROJECT}failure-modes/{ROW}", worksheet.OneFailureModeView, "failure_mode"),
    route(f"{PROJECT}worksheet/", worksheet.WorksheetView, "worksheet"),
    route(f"{PROJECT}worksheet/{ROW}move/", worksheet.MoveView, "move"),
    route(f"{PROJECT}worksheet/{ROW}duplicate/", worksheet.DuplicateView, "duplicate"),
    route(f"{PROJECT}worksheet/{ROW}restore/", worksheet.RestorationView, "restore"),
    route(f"{PROJECT}proposals/", worksheet.ProposalsView, "proposals"),
    route(f"{PROJECT}proposals/{ROW}accept/", worksheet.AcceptanceView, "accept"),
    route(f"{PROJECT}members/", team.MembersView, "members"),
    route(f"{PROJECT}members/<key:member_id>/", team.OneMemberView, "member"),
    route(f"{PROJECT}invitations/", team.InvitationsView, "invitations"),
    route(f"{PROJECT}invitations/<int:invitation_id>/", team.OneInvitationView, "invitation"),
    route("schema/", documentation.SchemaView, "schema"),
    route("docs/", documentation.DocsView, "docs"),
    re_path("", unknown_route, name="unknown"),
]
