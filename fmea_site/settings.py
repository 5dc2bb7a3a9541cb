"""Settings, all read from the environment. docs/settings.md lists them."""

import os
import sqlite3
from pathlib import Path
from typing import Any

import dj_database_url

from fmea_site import environment

PACKAGE_DIR = Path(__file__).resolve().parent
# The wheel carries templates and static files inside the package; a checkout has them beside it.
ASSET_DIR = PACKAGE_DIR if (PACKAGE_DIR / "templates").is_dir() else PACKAGE_DIR.parent
DATA_DIR = environment.data_dir()

DEBUG = False
SECRET_KEY = environment.secret_key(DATA_DIR)
# The address that other people's devices use, for links and QR codes. Empty: the address of the request.
PUBLIC_URL = os.environ.get("RISKROOM_URL", "").rstrip("/")
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]

INSTALLED_APPS = [
    "fmea_site",
    "apps.accounts",
    "apps.projects",
    "apps.ratings",
    "apps.rankings",
    "apps.actions",
    "apps.exchange",
    "apps.workspace",
    "apps.api",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "allauth",
    "allauth.account",
    "django_htmx",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "fmea_site.middleware.content_security_policy",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
]

ROOT_URLCONF = "fmea_site.urls"
FORM_RENDERER = "fmea_site.form_rendering.FormRenderer"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSET_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "apps.projects.templatetags.project_tabs",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "apps.projects.access.seat_context",
            ],
        },
    }
]

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSET_DIR / "static"]
WHITENOISE_USE_FINDERS = True

DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
database: dict[str, Any]
if url := os.environ.get("DATABASE_URL"):
    database = dict(dj_database_url.parse(url, conn_max_age=600, conn_health_checks=True))
else:
    database = {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "riskroom.sqlite3", "CONN_MAX_AGE": 600}
if database["ENGINE"].endswith("sqlite3"):
    # Deferred transactions fail under concurrent writers. WAL has a rare corruption race before 3.51.3.
    database["OPTIONS"] = {"transaction_mode": "IMMEDIATE", "timeout": 20}
    if sqlite3.sqlite_version_info >= (3, 51, 3):
        database["OPTIONS"]["init_command"] = "PRAGMA journal_mode=WAL"
DATABASES = {"default": database}

REDIS_URL = os.environ.get("REDIS_URL", "")

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "/"
# A guest's seat lives in the session, and rounds can be weeks apart.
SESSION_COOKIE_AGE = 90 * 24 * 3600

LANGUAGE_CODE = "en"
TIME_ZONE = os.environ.get("RISKROOM_TIME_ZONE", "UTC")
USE_TZ = True

DATA_UPLOAD_MAX_MEMORY_SIZE = 21 * 1024 * 1024
# A form can tick every row of the largest worksheet.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 21_000

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
}

from apps.api.configuration import REST_FRAMEWORK, SPECTACULAR_SETTINGS  # noqa: E402, F401
