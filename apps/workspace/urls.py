from django.http import HttpResponse
from django.urls import path

from apps.projects.web import PROJECT

app_name = "workspace"
urlpatterns = [path(PROJECT, lambda request, project_id: HttpResponse(), name="overview")]
