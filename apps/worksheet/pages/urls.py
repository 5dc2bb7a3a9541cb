"""The Worksheet tab's pages beside the grid."""

from django.urls import path

from apps.projects.web import PROJECT
from apps.worksheet.pages import columns, deleted, follow_up, header, link, net

app_name = "structure"
urlpatterns = [
    path(f"{PROJECT}worksheet/net/", net.net, name="net"),
    path(f"{PROJECT}worksheet/net/extend/", net.extend, name="extend_net"),
    path(f"{PROJECT}worksheet/header/", header.header, name="header"),
    path(f"{PROJECT}worksheet/columns/", columns.columns, name="columns"),
    path(f"{PROJECT}worksheet/link/", link.link, name="link"),
    path(f"{PROJECT}worksheet/delete/", deleted.confirm_deletion, name="delete"),
    path(f"{PROJECT}worksheet/deleted/", deleted.recently_deleted, name="deleted"),
    path(f"{PROJECT}actions/adopt/<int:row_id>/", follow_up.adopt, name="adopt"),
    path(f"{PROJECT}actions/needed/reason/", follow_up.no_action, name="no_action"),
    path(f"{PROJECT}actions/rate-again/reason/", follow_up.severity_reason, name="severity_reason"),
]
