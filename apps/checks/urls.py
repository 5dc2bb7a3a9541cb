from django.urls import path

from apps.checks import views
from apps.projects.web import PROJECT

app_name = "checks"
urlpatterns = [
    path(f"{PROJECT}checks/", views.finding_list, name="list"),
    path(f"{PROJECT}checks/marks/", views.marks, name="marks"),
]
