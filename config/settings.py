"""Settings. Those that an installation may change come from the environment: docs/operation.md."""

import os
from importlib.metadata import distribution
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import django_stubs_ext
import environ
from celery.schedules import crontab
from csp.constants import NONE, SELF

from config.broker import transport_options
from config.home import default_home, open_home, secret_key
from config.postgres import EmbeddedPostgres

django_stubs_ext.monkeypatch()
env = environ.Env()

# A wheel carries templates, static files and translations inside this package.
PACKAGE_DIR = Path(__file__).resolve().parent
BASE_DIR = PACKAGE_DIR if (PACKAGE_DIR / "templates").is_dir() else PACKAGE_DIR.parent

# The installation

VISADA_DEMO = env.bool("VISADA_DEMO", False)
VISADA_HOME = open_home(Path(env.str("VISADA_HOME", "") or default_home()), demo=VISADA_DEMO)
VISADA_TERRAIN_DIR = Path(env.str("VISADA_TERRAIN_DIR", "") or VISADA_HOME / "terrain").resolve()
VISADA_TERRAIN_SOURCE = env.str("VISADA_TERRAIN_SOURCE", "").strip()
VISADA_TERRAIN_TILES_A_DAY = env.int("VISADA_TERRAIN_TILES_A_DAY", 150)
# The admin's terrain page asks this which tiles the register needs, being in a layer below it.
VISADA_TERRAIN_NEEDS = "channels.register.terrain_needs.tiles_within_reach"
VISADA_TILE_URL = env.str("VISADA_TILE_URL", "")
VISADA_TILE_CREDIT = env.str("VISADA_TILE_CREDIT", "")
VISADA_SITE_URL = env.str("VISADA_SITE_URL", "http://127.0.0.1:8000").rstrip("/")
VISADA_REQUIRE_STAFF_TOTP = env.bool("VISADA_REQUIRE_STAFF_TOTP", False)
VISADA_STUDIES_A_MINUTE = env.int("VISADA_STUDIES_A_MINUTE", 120)
VISADA_BAND_WAIT_S = env.int("VISADA_BAND_WAIT_S", 15)

DEBUG = env.bool("VISADA_DEBUG", False)
SECRET_KEY = env.str("SECRET_KEY", "") or secret_key(VISADA_HOME)

# Compiled kernels are kept beside their source, unless that is read-only.
if not os.access(PACKAGE_DIR, os.W_OK):
    os.environ.setdefault("NUMBA_CACHE_DIR", str(VISADA_HOME / "cache" / "numba"))

INSTALLED_APPS = [
    "config",
    "projects",
    "channels",
    "stations",
    "accounts",
    "projects.desk.apps.DeskConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.postgres",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "bootstrap",
    "crispy_bootstrap5",
    "crispy_forms",
    "django_filters",
    "django_htmx",
    "ninja",
    "pgtrigger",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "accounts.sign_in.middleware.StaffTotpMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "config.request_size.RequestSizeMiddleware",
    "config.errors.ErrorPagesMiddleware",
]

ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"

# Database and cache. The demo never touches an external database or broker.

_database_url = "" if VISADA_DEMO else env.str("DATABASE_URL", "")
VISADA_EMBEDDED_DATABASE = not _database_url
DATABASES = {
    "default": env.db_url_config(_database_url or EmbeddedPostgres(VISADA_HOME).url)
    | {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
}
DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 5)
if VISADA_EMBEDDED_DATABASE:
    DATABASES["default"]["PORT"] = 5432  # Names the socket, whatever PGPORT says.
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

# In the database, so that rate limits hold across processes and machines.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "cache",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    }
}

# Background work

CELERY_BROKER_URL = ("" if VISADA_DEMO else env.str("CELERY_BROKER_URL", "")) or "pgmq://database"
CELERY_BROKER_TRANSPORT_OPTIONS = transport_options(CELERY_BROKER_URL, DATABASES["default"])
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_TASK_ACKS_LATE = True
CELERY_TASK_REJECT_ON_WORKER_LOST = True
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_PUBLISH_RETRY = False
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
# A queue apart, so that a long line of studies holds no message up.
CELERY_TASK_QUEUES: dict[str, dict[str, str]] = {"celery": {}, "mail": {}}
CELERY_TASK_ROUTES = {"accounts.tasks.*": "mail", "config.tasks.heartbeat": "mail"}
CELERY_TIMEZONE = "America/Sao_Paulo"
CELERY_BEAT_SCHEDULE_FILENAME = str(VISADA_HOME / "schedule")
_FRESH = {"expires": 60}  # What piled up while no worker ran is dropped.
CELERY_BEAT_SCHEDULE: dict[str, dict[str, Any]] = {
    "heartbeat": {"task": "config.tasks.heartbeat", "schedule": 30, "options": _FRESH},
    "sweep-outbox": {"task": "accounts.tasks.sweep_outbox", "schedule": 15, "options": _FRESH},
    "sweep-imports": {
        "task": "channels.imports.uploads.sweep_imports",
        "schedule": 30,
        "options": _FRESH,
    },
    "sweep-catalogue": {
        "task": "projects.tasks.sweep_catalogue",
        "schedule": 30,
        "options": _FRESH,
    },
    "sweep-tiles": {"task": "stations.tasks.sweep_tiles", "schedule": 10, "options": _FRESH},
    "resume-audits": {"task": "channels.audit.resume_stalled_audits", "schedule": 120},
    "clear-sessions": {"task": "accounts.tasks.clear_sessions", "schedule": crontab(0, 3)},
    "keep-deadlines": {"task": "projects.tasks.keep_deadlines", "schedule": crontab(10)},
}

# Mail. Without a server, messages stay in the outbox, where the admin shows them.

VISADA_SENDS_MAIL = bool(env.str("EMAIL_URL", ""))
if VISADA_SENDS_MAIL:
    globals().update(env.email_url("EMAIL_URL"))
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = env.str(
    "DEFAULT_FROM_EMAIL", f"Visada <visada@{urlsplit(VISADA_SITE_URL).hostname}>"
)

# Pages

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [BASE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "config.context.installation",
            ],
        },
    }
]
CRISPY_ALLOWED_TEMPLATE_PACKS = CRISPY_TEMPLATE_PACK = "bootstrap5"

STATIC_URL = "/static/"
STATICFILES_DIRS = [
    BASE_DIR / "static",
    # Only its files: as an app, django-leaflet would look for GDAL.
    Path(str(distribution("django-leaflet").locate_file("leaflet/static"))),
]
WHITENOISE_USE_FINDERS = True

DATA_UPLOAD_MAX_NUMBER_FIELDS = 5000  # a rule set's form has ten for each channel pair

# Uploads have no URL: a view checks permission and streams them.
MEDIA_ROOT = VISADA_HOME / "uploads"
_local_storage = {"BACKEND": "django.core.files.storage.FileSystemStorage"}
STORAGES = {
    "default": _local_storage if VISADA_DEMO else env.json("VISADA_STORAGE", _local_storage),
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}

LANGUAGE_CODE = "pt-br"
LANGUAGES = [("pt-br", "Português"), ("en", "English")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LANGUAGE_COOKIE_SAMESITE = "Lax"
FORMAT_MODULE_PATH = "config.formats"
LOCALE_PATHS = [BASE_DIR / "locale"]
TIME_ZONE = CELERY_TIMEZONE

# Signing in

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "projects:home"
ACCOUNT_ADAPTER = "accounts.sign_in.adapter.AccountAdapter"
ACCOUNT_SIGNUP_FORM_CLASS = "accounts.sign_in.signup.SignupForm"
ACCOUNT_RATE_LIMITS = {"invite": "30/h/user"}
ACCOUNT_REAUTHENTICATION_REQUIRED = True
ACCOUNT_REAUTHENTICATION_METHODS = ["password", "mfa"]
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_EMAIL_VERIFICATION = "mandatory"
ACCOUNT_LOGIN_ON_EMAIL_CONFIRMATION = True
ACCOUNT_CHANGE_EMAIL = True
ACCOUNT_EMAIL_NOTIFICATIONS = True
ACCOUNT_SESSION_REMEMBER = True
ALLAUTH_TRUSTED_PROXY_COUNT = env.int("VISADA_PROXY_COUNT", 0)
MFA_TOTP_ISSUER = "Visada"
MFA_TOTP_TOLERANCE = 1

# Security

_site = urlsplit(VISADA_SITE_URL)
ALLOWED_HOSTS = [_site.hostname, "127.0.0.1", "localhost"]
CSRF_TRUSTED_ORIGINS = [VISADA_SITE_URL]
if _site.scheme == "https":
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

SECURE_REFERRER_POLICY = "strict-origin-when-cross-origin"  # Tile servers ask who is calling.
_tiles = urlsplit(VISADA_TILE_URL.replace("{s}", "*"))
_tile_hosts = [f"{_tiles.scheme}://{_tiles.netloc}".removeprefix("://")] if _tiles.netloc else []
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "img-src": [SELF, "data:", *_tile_hosts],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": env.str("VISADA_LOG_LEVEL", "WARNING")},
    "loggers": {"django": {"handlers": []}, "django.request": {"level": "ERROR"}},
}
