"""The site: settings, routes, the Celery app and the `riskroom` command."""
