"""`gunicorn --config python:fmea_site.gunicorn_config`. Options on the command line override these."""

import sys
from typing import Any

from fmea_site import environment

wsgi_app = "fmea_site.wsgi:application"
# Not by the number of cores: each thread keeps a database connection.
workers = environment.whole_number("WEB_CONCURRENCY", 4, least=1)
worker_class = "gthread"
threads = 4
preload_app = True
timeout = 120
graceful_timeout = 8
# Longer than proxies keep an idle connection, so that none is closed just as it is used.
keepalive = 125
control_socket_disable = True


def on_starting(server: Any) -> None:
    from django.db import DatabaseError

    from apps.accounts.links import remember_site_url
    from fmea_site.database import explain
    from fmea_site.startup import prepare_site

    if not environment.redis_url():
        sys.exit("riskroom: gunicorn has no embedded worker. Set REDIS_URL and start `riskroom worker`.")
    # Without RISKROOM_URL, printed links lead to where gunicorn listens.
    remember_site_url(f"http://{server.cfg.bind[0].replace('0.0.0.0', '127.0.0.1')}")
    try:
        print(prepare_site(), flush=True)
    except DatabaseError as error:
        sys.exit(f"riskroom: {explain(error)}")
