"""What `riskroom serve` and gunicorn both do before they take requests."""

import gc
import sys

from django.contrib.sessions.backends.db import SessionStore
from django.db import connection
from django.urls import reverse

from apps.accounts.invitations import first_account_path
from apps.accounts.links import site_url
from fmea_site import database


def prepare_site() -> str:
    """Returns what to tell the owner while nobody has made the first account."""
    database.migrate()
    SessionStore.clear_expired()
    # Imports every view now, so that the first visitor does not wait for it.
    reverse("account_login")
    path = first_account_path()
    # This thread serves no request, and gunicorn is about to fork.
    connection.close()
    # What is loaded by now stays for good, and requests need not pause while the collector walks through it.
    gc.freeze()
    # A large study is tens of thousands of small objects, none of them garbage.
    gc.set_threshold(50_000)
    # A tap gives up the interpreter at each query. Beside a long page it would wait 5 ms each time to get it back.
    sys.setswitchinterval(0.0005)
    return f"Create the first account with this one-time link:\n\n    {site_url()}{path}\n" if path else ""
