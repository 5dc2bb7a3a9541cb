from django.urls import path

from apps.actions import first_ranking, list_page, views
from apps.projects.web import PROJECT

app_name = "actions"
urlpatterns = [
    path(f"{PROJECT}actions/", list_page.action_list, name="list"),
    path(f"{PROJECT}actions/needed/", views.uncovered, name="uncovered"),
    path(f"{PROJECT}actions/new/", views.new_action, name="new"),
    path(f"{PROJECT}actions/<int:action_id>/", views.edit_action, name="edit"),
    path(f"{PROJECT}actions/<int:action_id>/delete/", views.delete_action, name="delete"),
    path(f"{PROJECT}actions/rate-again/<int:row_id>/", views.rerate, name="rerate"),
    path(f"{PROJECT}actions/before-and-after/", views.improvement, name="improvement"),
    path(f"{PROJECT}actions/before-and-after/chart.svg", views.improvement_chart, name="improvement_chart"),
    path(f"{PROJECT}actions/ranking/", first_ranking.ranking, name="ranking"),
]
