from django.urls import path

from apps.brainstorm.views import board, member
from apps.projects.web import PROJECT

BRAINSTORM = f"{PROJECT}brainstorms/<int:brainstorm_id>/"

app_name = "brainstorm"
urlpatterns = [
    path(f"{PROJECT}brainstorm/", member.write, name="write"),
    path(f"{PROJECT}brainstorm/save/", member.save, name="save"),
    path(f"{PROJECT}brainstorm/watch/", member.watch, name="watch"),
    path(f"{PROJECT}brainstorms/", board.start, name="start"),
    path(BRAINSTORM, board.board, name="board"),
    path(f"{BRAINSTORM}status/", board.status, name="status"),
    path(f"{BRAINSTORM}cards/<int:card_id>/", board.reword, name="reword"),
]
