from django.urls import path

from apps.digests import views

app_name = "digests"
urlpatterns = [
    path("accounts/digest/", views.choose, name="choose"),
    path("stop/<slug:stop_secret>/", views.stop, name="stop"),
]
