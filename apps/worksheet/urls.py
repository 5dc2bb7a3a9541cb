"""The Worksheet tab. Its routes are named under `workspace:`."""

from django.urls import path

from apps.projects.web import PROJECT
from apps.worksheet import views
from apps.worksheet.grid_page import views as page

routes = [
    path(f"{PROJECT}worksheet/", views.worksheet, name="worksheet"),
    path(f"{PROJECT}worksheet/news/", page.news, name="worksheet_news"),
    path(f"{PROJECT}worksheet/steps/", page.take_steps, name="worksheet_steps"),
    path(f"{PROJECT}worksheet/losses/", page.losses, name="worksheet_losses"),
    path(f"{PROJECT}worksheet/add/", views.add, name="add"),
    path(f"{PROJECT}worksheet/cells/", views.save_cells, name="save_cells"),
    path(f"{PROJECT}worksheet/arrange/", views.arrange, name="arrange"),
    path(f"{PROJECT}worksheet/restore/", views.restore, name="restore"),
]
