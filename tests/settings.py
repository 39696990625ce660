"""The product's settings in a home of their own, whatever the environment says."""

import atexit
import os
import shutil
import tempfile

for name in [name for name in os.environ if name.startswith("VISADA_")]:
    if not name.startswith(("VISADA_TEST_", "VISADA_REFERENCE_")):
        del os.environ[name]
for name in ("DATABASE_URL", "CELERY_BROKER_URL", "EMAIL_URL", "SECRET_KEY"):
    os.environ.pop(name, None)

os.environ["LANGUAGE"] = "en"  # of commands
os.environ["VISADA_HOME"] = tempfile.mkdtemp(prefix="visada-test-")
atexit.register(shutil.rmtree, os.environ["VISADA_HOME"], ignore_errors=True)
for name in ("DATABASE_URL", "CELERY_BROKER_URL"):
    if external := os.environ.get(f"VISADA_TEST_{name}"):
        os.environ[name] = external

from config.background.broker import transport_options  # noqa: E402
from config.settings import *  # noqa: E402, F403
from config.settings import CACHES, CELERY_BROKER_URL, DATABASES  # noqa: E402

_name = f"test_visada_{os.environ.get('PYTEST_XDIST_WORKER', 'main')}"
DATABASES["default"] |= {"CONN_MAX_AGE": 0, "TEST": {"NAME": _name}}
CELERY_BROKER_TRANSPORT_OPTIONS = transport_options(
    CELERY_BROKER_URL, DATABASES["default"] | {"NAME": _name}
)
LANGUAGE_CODE = "en"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
CACHES = {
    "default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"},
    "table_for_real_workers": CACHES["default"],
}
WHITENOISE_AUTOREFRESH = True

# Tasks run on commit, in the test's process, unless it asks for the `worker` fixture.
CELERY_TASK_ALWAYS_EAGER = CELERY_TASK_EAGER_PROPAGATES = True
VISADA_SENDS_MAIL = True
