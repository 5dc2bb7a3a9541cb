"""The product's settings on a throwaway data folder. RISKROOM_TEST_DATABASE_URL selects PostgreSQL."""

import atexit
import os
import shutil
import tempfile

for name in [name for name in os.environ if name.startswith("RISKROOM_") and not name.startswith("RISKROOM_TEST_")]:
    del os.environ[name]
os.environ["RISKROOM_DATA_DIR"] = tempfile.mkdtemp(prefix="riskroom-tests-")
TEST_DATABASE_URL = os.environ["DATABASE_URL"] = os.environ.get("RISKROOM_TEST_DATABASE_URL", "")
os.environ["REDIS_URL"] = ""
# Playwright keeps an event loop in the thread that runs the tests.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"
atexit.register(shutil.rmtree, os.environ["RISKROOM_DATA_DIR"], ignore_errors=True)

from fmea_site.settings import *  # noqa: E402, F403
from fmea_site.settings import DATA_DIR, DATABASES  # noqa: E402

# On disk, so that threads and a real server can share it.
on_sqlite = DATABASES["default"]["ENGINE"].endswith("sqlite3")
DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3") if on_sqlite else f"test_riskroom_{os.getpid()}"}
PASSWORD_HASHERS = [
    "django.contrib.auth.hashers.MD5PasswordHasher",
    "django.contrib.auth.hashers.PBKDF2PasswordHasher",
]
