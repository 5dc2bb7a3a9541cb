from django.urls import path

from apps.projects.web import PROJECT
from apps.reuse import views

app_name = "reuse"
urlpatterns = [
    path(f"{PROJECT}reuse/", views.rows, name="rows"),
    path(f"{PROJECT}reuse/texts/", views.texts, name="texts"),
]
