from django.urls import path

from apps.projects.web import PROJECT
from apps.rankings.views import comparing, explaining, pareto, results, rules, starting, topics, trust, zones

RUN = f"{PROJECT}runs/<uuid:run_id>/"

app_name = "rankings"
urlpatterns = [
    path(f"{PROJECT}reveal/", starting.reveal, name="reveal"),
    path(f"{PROJECT}discuss/topics/", topics.topics, name="topics"),
    path(f"{PROJECT}results/", results.results, name="results"),
    path(f"{PROJECT}results/method/", starting.choose_method, name="choose_method"),
    path(f"{PROJECT}runs/", results.all_runs, name="runs"),
    path(f"{PROJECT}runs/start/", starting.start, name="start"),
    path(f"{PROJECT}runs/test/", starting.start_test, name="start_test"),
    path(f"{PROJECT}runs/cancel/", starting.cancel, name="cancel"),
    path(f"{PROJECT}runs/progress/", starting.progress, name="progress"),
    path(RUN, results.one_run, name="run"),
    path(f"{RUN}download/", results.download, name="download"),
    path(f"{RUN}pareto.svg", pareto.pareto_chart, name="pareto"),
    path(f"{RUN}explain/", explaining.explanation_page, name="explain"),
    path(f"{RUN}explain/chart.svg", explaining.working_chart, name="working_chart"),
    path(f"{RUN}intervals.svg", trust.intervals_chart, name="intervals"),
    path(f"{PROJECT}zones/", zones.zones, name="zones"),
    path(f"{PROJECT}zones/save/", zones.save_zones, name="save_zones"),
    path(f"{PROJECT}rules/", rules.rules, name="rules"),
    path(f"{PROJECT}rules/check/", rules.check_rules, name="check_rules"),
    path(f"{PROJECT}rules/save/", rules.save_rules, name="save_rules"),
    path(f"{PROJECT}compare/", comparing.methods, name="compare"),
    path(f"{PROJECT}compare/runs/", comparing.two_runs, name="compare_runs"),
    path(f"{PROJECT}compare/bump.svg", comparing.bump_chart, name="bump"),
    path(f"{PROJECT}trust/", trust.trust_page, name="trust"),
    path(f"{PROJECT}trust/start/", trust.start_trust, name="start_trust"),
    path(f"{PROJECT}trust/settle/", trust.settle, name="settle"),
]
