from django.urls import URLPattern, path, re_path, register_converter
from django.urls.converters import StringConverter
from rest_framework.views import APIView

from apps.api.errors import unknown_route
from apps.api.resources import (
    actions,
    ballots,
    discussion,
    documentation,
    files,
    history,
    projects,
    results,
    rounds,
    runs,
    scales,
    team,
    worksheet,
)


class KeyConverter(StringConverter):
    """An id is a user's text and may hold slashes, so no route continues the path of one that ends in an id."""

    regex = r"[^\x00]+"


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
    route(f"{PROJECT}copy/", projects.ProjectCopyView, "copy"),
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
    route(f"{PROJECT}rounds/", rounds.RoundsView, "rounds"),
    route(ROUND, rounds.OneRoundView, "round"),
    route(f"{ROUND}progress/", rounds.ProgressView, "progress"),
    route(f"{ROUND}reveal/", rounds.RevealView, "reveal"),
    route(f"{ROUND}count-unsubmitted/", rounds.UnsubmittedCountView, "count_unsubmitted"),
    route(f"{ROUND}ballot/", ballots.BallotView, "ballot"),
    route(f"{ROUND}ballot/ratings/", ballots.OwnRatingsView, "own_ratings"),
    route(f"{ROUND}ballot/priorities/", ballots.PrioritiesView, "priorities"),
    route(f"{ROUND}ballot/submit/", ballots.SubmissionView, "submit"),
    route(f"{PROJECT}ratings/", discussion.RatingsView, "ratings"),
    route(f"{PROJECT}agreed-ratings/", discussion.AgreedRatingsView, "agreed_ratings"),
    route(f"{PROJECT}agreed-ratings/set-aside/", discussion.SettingAsideView, "set_aside"),
    route(f"{PROJECT}disagreement/", discussion.DisagreementView, "disagreement"),
    route(f"{PROJECT}concordance/", discussion.ConcordanceView, "concordance"),
    route(f"{PROJECT}discuss-first/", discussion.DiscussFirstView, "discuss_first"),
    route(f"{PROJECT}actions/", actions.ActionsView, "actions"),
    route(f"{PROJECT}actions/<int:action_id>/", actions.OneActionView, "action"),
    route(f"{PROJECT}reratings/{ROW}", actions.ReratingView, "rerating"),
    route(f"{PROJECT}improvement/", actions.ImprovementView, "improvement"),
    route(f"{PROJECT}history/", history.HistoryView, "history"),
    route(f"{PROJECT}revisions/", history.RevisionsView, "revisions"),
    route(f"{PROJECT}revisions/<int:revision_id>/study/", history.RevisionStudyView, "revision_study"),
    route(f"{PROJECT}revisions/<int:revision_id>/changes/", history.RevisionChangesView, "revision_changes"),
    route("import/", files.ImportView, "import"),
    route("import/preview/", files.ImportPreviewView, "preview_import"),
    route(f"{PROJECT}export/", files.ExportView, "export"),
    route(f"{PROJECT}scale/", scales.ProjectScaleView, "scale"),
    route("scales/presets/", scales.PresetsView, "presets"),
    route("scales/saved/", scales.SavedScalesView, "saved_scales"),
    route("scales/saved/<int:scale_id>/", scales.OneSavedScaleView, "saved_scale"),
    route("schema/", documentation.SchemaView, "schema"),
    route("docs/", documentation.DocsView, "docs"),
    re_path("", unknown_route, name="unknown"),
]
