"""Settings. Those that an installation may change come from the environment: docs/operation.md."""

import os
import sys
from importlib.metadata import distribution
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import django_stubs_ext
from celery.schedules import crontab
from csp.constants import NONE, SELF

from config.background import broker
from config.database.embedded import EmbeddedPostgres
from config.environment import addresses, home, services
from config.environment.language import BASE_DIR, PACKAGE_DIR
from config.environment.variables import Variables, log_level

django_stubs_ext.monkeypatch()
env = Variables()

# The installation

VISADA_DEMO = env.flag("VISADA_DEMO")
VISADA_HOME, SECRET_KEY = home.home_and_key(env, demo=VISADA_DEMO)
VISADA_TERRAIN_DIR = env.read("VISADA_TERRAIN_DIR", home.folder, VISADA_HOME / "terrain").resolve()
home.doubt_if_absent(env, "VISADA_TERRAIN_DIR", VISADA_TERRAIN_DIR)
VISADA_TERRAIN_SOURCE = env.read("VISADA_TERRAIN_SOURCE", addresses.terrain_source, "")
VISADA_TERRAIN_TILES_A_DAY = env.number("VISADA_TERRAIN_TILES_A_DAY", 150)
# The admin's terrain page asks this which tiles the register needs, being in a layer below it.
VISADA_TERRAIN_NEEDS = "channels.register.terrain_needs.tiles_within_reach"
VISADA_TILE_URL = env.read("VISADA_TILE_URL", addresses.map_tiles, "")
VISADA_TILE_CREDIT = env.text("VISADA_TILE_CREDIT")
VISADA_SITE_URL = env.read("VISADA_SITE_URL", addresses.site, home.served_address(VISADA_HOME))
addresses.doubt_a_path(env, "VISADA_SITE_URL", VISADA_SITE_URL)
VISADA_REQUIRE_STAFF_TOTP = env.flag("VISADA_REQUIRE_STAFF_TOTP")
VISADA_STUDIES_A_MINUTE = env.number("VISADA_STUDIES_A_MINUTE", 120)
VISADA_BAND_WAIT_S = env.number("VISADA_BAND_WAIT_S", 15, least=1, most=3600)
VISADA_HEARTBEAT_S = env.number("VISADA_HEARTBEAT_S", 15, least=1, most=3600)
VISADA_WEB_CONNECTIONS = env.number("VISADA_WEB_CONNECTIONS", 3, least=1, most=1000)

DEBUG = env.flag("VISADA_DEBUG")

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
    "config.web.proxies.ProxyCountMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "config.web.health.HealthMiddleware",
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
    "config.web.request_size.RequestSizeMiddleware",
    "config.web.errors.ErrorPagesMiddleware",
]

ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"

# Database and cache. The demo never touches an external database or broker.

_external_database = None if VISADA_DEMO else env.read("DATABASE_URL", services.database, None)
_database = _external_database or services.database(EmbeddedPostgres(VISADA_HOME).url)
VISADA_EMBEDDED_DATABASE = not _external_database
DATABASES = {"default": _database | {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}}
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

CELERY_BROKER_URL = broker.DATABASE_QUEUE
if not VISADA_DEMO:
    CELERY_BROKER_URL = env.read("CELERY_BROKER_URL", services.broker, broker.DATABASE_QUEUE)
# Celery prefers the raw variable to the setting above, but these two to the variable.
CELERY_BROKER_READ_URL = CELERY_BROKER_WRITE_URL = CELERY_BROKER_URL
if broker.is_database_queue(CELERY_BROKER_URL):
    CELERY_BROKER_TRANSPORT = "config.background.database_queue.Transport"
CELERY_BROKER_TRANSPORT_OPTIONS = broker.transport_options(CELERY_BROKER_URL, DATABASES["default"])
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
# RabbitMQ closes the channel of a worker that holds a message beyond its consumer timeout. So there
# a task is acknowledged as it starts, which leaves a killed one to the sweeps, and a worker whose
# waiting messages time out reconnects.
CELERY_TASK_ACKS_LATE = not broker.is_rabbitmq(CELERY_BROKER_URL)
CELERY_BROKER_CHANNEL_ERROR_RETRY = True
CELERY_TASK_REJECT_ON_WORKER_LOST = True
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_PUBLISH_RETRY = False
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_ENABLE_PREFETCH_COUNT_REDUCTION = False
CELERY_WORKER_PROC_ALIVE_TIMEOUT = 60  # A busy machine takes more than the usual 4 s to fork.
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
# A queue apart, so that a long line of studies holds no message up.
CELERY_TASK_QUEUES: dict[str, dict[str, str]] = {"celery": {}, "mail": {}}
CELERY_TASK_ROUTES = {"accounts.tasks.*": "mail", "config.tasks.heartbeat": "mail"}
CELERY_TIMEZONE = "America/Sao_Paulo"
CELERY_BEAT_SCHEDULE_FILENAME = str(VISADA_HOME / "schedule")
_FRESH = {"expires": 60}  # What piled up while no worker ran is dropped.
CELERY_BEAT_SCHEDULE: dict[str, dict[str, Any]] = {
    "heartbeat": {
        "task": "config.tasks.heartbeat",
        "schedule": VISADA_HEARTBEAT_S,
        "options": _FRESH,
    },
    "sweep-outbox": {
        "task": "accounts.tasks.sweep_outbox",
        "schedule": VISADA_HEARTBEAT_S,
        "options": _FRESH,
    },
    "sweep-imports": {
        "task": "channels.imports.uploads.sweep_imports",
        "schedule": 2 * VISADA_HEARTBEAT_S,
        "options": _FRESH,
    },
    "sweep-jobs": {
        "task": "accounts.jobs.running.sweep_jobs",
        "schedule": 2 * VISADA_HEARTBEAT_S,
        "options": _FRESH,
    },
    "sweep-catalogue": {
        "task": "projects.tasks.sweep_catalogue",
        "schedule": 30,
        "options": _FRESH,
    },
    "sweep-undoings": {
        "task": "projects.keeping.undo.sweep_undoings",
        "schedule": 60,
        "options": _FRESH,
    },
    "sweep-tiles": {"task": "stations.tasks.sweep_tiles", "schedule": 10, "options": _FRESH},
    "resume-audits": {"task": "channels.audit.resume_stalled_audits", "schedule": 120},
    "clear-sessions": {"task": "accounts.tasks.clear_sessions", "schedule": crontab(0, 3)},
    "keep-deadlines": {"task": "projects.tasks.keep_deadlines", "schedule": crontab(10)},
}

# Mail. Without a server, messages stay in the outbox, where the admin shows them.

_mail_server: dict[str, Any] = env.read("EMAIL_URL", services.mail_server, {})
globals().update(_mail_server)
VISADA_SENDS_MAIL = bool(_mail_server)
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = env.read(
    "DEFAULT_FROM_EMAIL", services.sender, f"Visada <visada@{urlsplit(VISADA_SITE_URL).hostname}>"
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
_storage = {"BACKEND": "django.core.files.storage.FileSystemStorage"}
if not VISADA_DEMO:
    _storage = env.read("VISADA_STORAGE", services.storage, _storage)
STORAGES = {
    "default": _storage,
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
ALLAUTH_TRUSTED_PROXY_COUNT = env.number("VISADA_PROXY_COUNT", 0, most=100)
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
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "img-src": [SELF, "data:", *addresses.tile_origins(VISADA_TILE_URL)],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "plain": {
            "format": "%(asctime)s %(levelname)s %(name)s: %(message)s",
            "datefmt": "%Y-%m-%d %H:%M:%S %z",
        }
    },
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": env.read("VISADA_LOG_LEVEL", log_level, "WARNING")},
    "loggers": {"django": {"handlers": []}, "django.request": {"level": "ERROR"}},
}

for _warning in env.misspellings():
    sys.stderr.write(f"visada: {_warning}\n")
env.stop_if_wrong()
for _warning in env.warnings:
    sys.stderr.write(f"visada: {_warning}\n")
