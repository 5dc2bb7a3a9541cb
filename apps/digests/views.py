from typing import cast

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from apps.accounts.models import User
from apps.digests.models import Subscription


@login_required
@require_POST
def choose(request: HttpRequest) -> HttpResponse:
    user = cast(User, request.user)
    Subscription.objects.update_or_create(user=user, defaults={"is_wanted": "wanted" in request.POST})
    messages.success(request, _("Saved."))
    return redirect("accounts:profile")


@never_cache
@require_http_methods(["GET", "POST"])
def stop(request: HttpRequest, stop_secret: str) -> HttpResponse:
    """A GET only asks, because mail filters open every link."""
    subscription = get_object_or_404(Subscription, secret=stop_secret)
    if request.method == "POST":
        subscription.is_wanted = False
        subscription.save(update_fields=["is_wanted"])
    return render(request, "digests/stop.html", {"is_wanted": subscription.is_wanted})
