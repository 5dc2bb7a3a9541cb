from django.urls import path

from apps.exchange.approval import views
from apps.projects.web import PROJECT

routes = [
    path(f"{PROJECT}approval/", views.overview, name="approvals"),
    path(f"{PROJECT}approval/send/", views.send, name="send_for_approval"),
    path(f"{PROJECT}approval/review-date/", views.review_date, name="review_date"),
    path(f"{PROJECT}approval/<int:submission_id>/withdraw/", views.withdraw, name="withdraw_submission"),
    path(f"{PROJECT}approval/requests/<int:request_id>/", views.answer, name="answer_request"),
    path(f"{PROJECT}revisions/<int:revision_id>/approval/", views.approval_page, name="approval"),
    path(f"{PROJECT}revisions/<int:revision_id>/restore/", views.restore, name="restore_revision"),
]
