"""The Worksheet tab. Its routes are named under `workspace:`."""

from django.urls import path

from apps.projects.web import PROJECT
from apps.worksheet import views

routes = [
    path(f"{PROJECT}worksheet/", views.worksheet, name="worksheet"),
    path(f"{PROJECT}worksheet/add/", views.add, name="add"),
    path(f"{PROJECT}worksheet/cells/", views.save_cells, name="save_cells"),
    path(f"{PROJECT}worksheet/arrange/", views.arrange, name="arrange"),
    path(f"{PROJECT}worksheet/restore/", views.restore, name="restore"),
]
