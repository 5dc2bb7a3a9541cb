from django.urls import path

from apps.comments import views
from apps.projects.web import PROJECT

app_name = "comments"
urlpatterns = [
    path(f"{PROJECT}comments/", views.open_threads, name="open"),
    path(f"{PROJECT}comments/counts/", views.counts, name="counts"),
    path(f"{PROJECT}comments/thread/", views.thread, name="thread"),
]
