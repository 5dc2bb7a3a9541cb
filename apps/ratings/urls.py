from django.urls import path

from apps.projects.web import PROJECT
from apps.ratings.session import views as session
from apps.ratings.views import board, cell, discussion, priorities, rating

app_name = "ratings"
urlpatterns = [
    path(f"{PROJECT}rate/", rating.rate, name="rate"),
    path(f"{PROJECT}rate/save/", rating.save, name="save"),
    path(f"{PROJECT}rate/submit/", rating.submit, name="submit"),
    path(f"{PROJECT}rate/watch/", rating.watch_round, name="watch_round"),
    path(f"{PROJECT}rate/propose/", rating.propose, name="propose"),
    path(f"{PROJECT}rate/priorities/", priorities.priorities, name="priorities"),
    path(f"{PROJECT}board/", board.board, name="board"),
    path(f"{PROJECT}board/status/", board.board_status, name="board_status"),
    path(f"{PROJECT}board/set-aside/", board.set_aside, name="set_aside"),
    path(f"{PROJECT}proposals/<int:row_id>/", board.decide_proposal, name="decide_proposal"),
    path(f"{PROJECT}rounds/new/", board.new_round, name="new_round"),
    path(f"{PROJECT}rounds/cancel/", board.cancel_round, name="cancel_round"),
    path(f"{PROJECT}rounds/count-unsubmitted/", board.count_unsubmitted, name="count_unsubmitted"),
    path(f"{PROJECT}rounds/items/", session.give_items, name="give_items"),
    path(f"{PROJECT}discuss/follow/", session.follow, name="follow"),
    path(f"{PROJECT}discuss/show/", session.show_topic, name="show_topic"),
    path(f"{PROJECT}discuss/vote/", session.vote_again, name="vote_again"),
    path(f"{PROJECT}discuss/vote/status/", session.vote_status, name="vote_status"),
    path(f"{PROJECT}discuss/", discussion.discuss, name="discuss"),
    path(f"{PROJECT}discuss/concordance/", discussion.concordance, name="concordance"),
    path(f"{PROJECT}discuss/accept/", discussion.accept_values, name="accept_values"),
    path(f"{PROJECT}discuss/cell/", cell.cell_page, name="cell"),
]
