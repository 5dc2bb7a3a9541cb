from django.urls import path

from apps.projects.views import address, joining, team
from apps.projects.web import PROJECT

app_name = "projects"
urlpatterns = [
    path("join/<slug:secret>/", joining.join, name="join"),
    path("me/<slug:secret>/", joining.resume, name="resume"),
    path(f"{PROJECT}personal-link/", joining.personal_link, name="personal_link"),
    path(f"{PROJECT}team/", team.team_page, name="team"),
    path(f"{PROJECT}team/add/", team.add_member, name="add_member"),
    path(f"{PROJECT}team/<int:member_id>/", team.edit_member, name="edit_member"),
    path(f"{PROJECT}team/<int:member_id>/remove/", team.remove_member, name="remove_member"),
    path(f"{PROJECT}team/<int:member_id>/link/", team.offer_seat, name="offer_seat"),
    path(f"{PROJECT}address/", address.address, name="address"),
    path(f"{PROJECT}links/", team.invite, name="invite"),
    path(f"{PROJECT}links/<int:invitation_id>/revoke/", team.revoke, name="revoke"),
]
