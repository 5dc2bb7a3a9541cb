"""Settings, all read from the environment. docs/settings.md lists them."""

from collections.abc import Callable
from pathlib import Path
from urllib.parse import urlsplit

from apps.languages import LANGUAGES  # noqa: F401
from fmea_site import environment

PACKAGE_DIR = Path(__file__).resolve().parent
# The wheel carries templates and static files inside the package; a checkout has them beside it.
ASSET_DIR = PACKAGE_DIR if (PACKAGE_DIR / "templates").is_dir() else PACKAGE_DIR.parent
DATA_DIR = environment.data_dir()

DEBUG = False
SECRET_KEY = environment.secret_key(DATA_DIR)
# The address that other people's devices use, for links and QR codes. Empty: the address of the request.
PUBLIC_URL = environment.public_url()
# Lists the addresses that the machine has now. `riskroom serve --host 0.0.0.0` sets it.
FIND_ROOM_URLS: Callable[[], list[str]] = list
ALLOWED_HOSTS = environment.allowed_hosts(PUBLIC_URL)
CSRF_TRUSTED_ORIGINS = [PUBLIC_URL] if PUBLIC_URL else []
# Links to join or to make an account are secrets, so no other site may learn a page's address.
SECURE_REFERRER_POLICY = "same-origin"

# Riskroom does not speak TLS itself, so an https address means that a proxy stands in front of it.
HTTPS = PUBLIC_URL.startswith("https://")
ALLAUTH_TRUSTED_PROXY_COUNT = environment.whole_number("RISKROOM_PROXIES", 1 if HTTPS else 0, least=0)
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if HTTPS else None
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = HTTPS
SECURE_SSL_HOST = urlsplit(PUBLIC_URL).netloc
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if HTTPS else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = HTTPS

INSTALLED_APPS = [
    "fmea_site",
    "apps.languages",
    "apps.accounts",
    "apps.projects",
    "apps.analysis",
    "apps.comments",
    "apps.ratings",
    "apps.rankings",
    "apps.actions",
    "apps.checks",
    "apps.brainstorm",
    "apps.exchange",
    "apps.webhooks",
    "apps.workspace",
    "apps.digests",
    "apps.api",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "allauth",
    "allauth.account",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
    "django_htmx",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]

MIDDLEWARE = [
    "fmea_site.health.health_check",
    "fmea_site.middleware.explain_unknown_host",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "fmea_site.middleware.content_security_policy",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "apps.languages.choosing.readers_language",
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
                "apps.languages.templatetags.local",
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
# Browsers ask each time whether a file has changed, so an upgrade never meets an old script.
WHITENOISE_MAX_AGE = 0

DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
DATABASES = {"default": environment.database(DATA_DIR)}
CACHES = {
    # The sign-in limits: shared by all processes, and in force while Redis is down. Each use costs queries.
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "riskroom_cache",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    },
    "local": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache", "OPTIONS": {"MAX_ENTRIES": 10_000}},
}

REDIS_URL = environment.redis_url()
RUN_TIME_LIMIT = environment.whole_number("RISKROOM_RUN_TIME_LIMIT", 900, least=1)
RUN_LEASE = environment.whole_number("RISKROOM_RUN_LEASE", 20, least=2)
WEBHOOK_PRIVATE_NETWORKS = environment.networks("RISKROOM_WEBHOOK_PRIVATE_NETWORKS")

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "/"
PASSWORD_RESET_TIMEOUT = 24 * 3600
# A guest's seat lives in the session, and rounds can be weeks apart.
SESSION_COOKIE_AGE = 90 * 24 * 3600
SESSION_ENGINE = "fmea_site.sessions"
OPEN_SIGNUP = environment.flag("RISKROOM_OPEN_SIGNUP")

ACCOUNT_ADAPTER = "apps.accounts.adapters.AccountAdapter"
ACCOUNT_LOGIN_METHODS = {"username", "email"}
ACCOUNT_SESSION_REMEMBER = True
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_EMAIL_SUBJECT_PREFIX = ""
ACCOUNT_LOGIN_ON_PASSWORD_RESET = True
ACCOUNT_LOGOUT_REDIRECT_URL = LOGIN_URL
# A whole office may share one address, so it is failures that are held tight.
ACCOUNT_RATE_LIMITS = {
    "login": "120/m/ip",
    "login_failed": "20/5m/ip,5/5m/key",
    "seat_code_failed": "20/5m/ip,60/5m/key",
}

SOCIALACCOUNT_ADAPTER = "apps.accounts.adapters.ProviderAdapter"
SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": environment.identity_providers()}}
OIDC_SIGNUP = environment.flag("RISKROOM_OIDC_SIGNUP")

mail_server = environment.mail_server()
EMAIL_HOST = mail_server["host"]
EMAIL_PORT = mail_server["port"]
EMAIL_HOST_USER = mail_server["user"]
EMAIL_HOST_PASSWORD = mail_server["password"]
EMAIL_USE_TLS = mail_server["scheme"] == "smtp+tls"
EMAIL_USE_SSL = mail_server["scheme"] == "smtp+ssl"
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = environment.text("RISKROOM_MAIL_FROM", f"riskroom@{urlsplit(PUBLIC_URL).hostname or 'localhost'}")

LANGUAGE_CODE = "en"
LANGUAGE_COOKIE_NAME = "language"
TIME_ZONE = environment.time_zone()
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
    # Refused requests would put secret links in the log, and a short queue of requests is no fault.
    "loggers": {"django.request": {"level": "ERROR"}, "waitress.queue": {"level": "ERROR"}},
}

from apps.api.configuration import REST_FRAMEWORK, SPECTACULAR_SETTINGS  # noqa: E402, F401
