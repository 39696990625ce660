"""Playwright on the system's Chromium, against the live test server."""

import os
import shutil
from contextlib import ExitStack

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.test import Client
from django.urls import reverse
from playwright.sync_api import expect, sync_playwright

from tests.browser.clipping import clipped_figures
from tests.cast import PASSWORD

TIMEOUT_MS = 30_000
# To preload, axe would inject a style sheet, which the content security policy forbids.
AXE_OPTIONS = {"preload": False, "resultTypes": ["violations"]}
CHROMIUM_NAMES = ("chromium", "chromium-browser", "google-chrome")
DISABLED_FEATURES = [
    # Each window would load two pages for the address bar, which cost more than most of ours.
    "WebUIOmniboxPopup",
    "WebUIOmniboxAimPopup",
    "WebUIOmniboxFullPopup",
    # This list replaces Playwright's, so it repeats what that has for Linux.
    "AimEnabled",
    "AvoidCorsURLLoaderRestartOnRedirect",
    "AvoidUnnecessaryBeforeUnloadCheckSync",
    "DestroyProfileOnBrowserClose",
    "HttpsFirstBalancedModeAutoEnable",
    "HttpsUpgrades",
    "LensOverlay",
    "MediaRouter",
    "NetworkTimeServiceQuerying",
    "OptimizationHints",
    "PaintHolding",
    "PreconnectToSearch",
    "SuppressFullscreenFromUnfocusedView",
    "ThirdPartyStoragePartitioning",
]


@pytest.fixture(scope="package")
def browser():
    path = os.environ.get("VISADA_TEST_CHROMIUM") or next(
        filter(None, map(shutil.which, CHROMIUM_NAMES)), None
    )
    if not path:
        pytest.skip("browser tests need Chromium on the PATH, or named in VISADA_TEST_CHROMIUM")
    expect.set_options(timeout=TIMEOUT_MS)
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # Playwright keeps an event loop in this thread, which Django takes for async code.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        yield playwright.chromium.launch(
            executable_path=path,
            args=[
                f"--disable-features={','.join(DISABLED_FEATURES)}",
                "--disable-quic",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
            ],
        )


@pytest.fixture
def console_errors():
    """Fails the test unless empty at its end. A test that provokes an error clears it."""
    errors = []
    yield errors
    assert errors == []


@pytest.fixture
def new_page(browser, live_server, transactional_db, settings, console_errors):
    """Opens a page with cookies of its own, signed in if a user is given."""
    settings.VISADA_SITE_URL = live_server.url

    def note(message):
        # Chromium reports what the content security policy blocks as an error too.
        if message.type == "error":
            console_errors.append(f"{message.text} ({message.location['url']})")

    def open_page(user=None, *, width=1280, language="en"):
        context = browser.new_context(
            base_url=live_server.url, locale=language, viewport={"width": width, "height": 900}
        )
        contexts.enter_context(context)
        context.add_cookies(
            [{"name": "django_language", "value": language, "url": live_server.url}]
        )
        context.set_default_timeout(TIMEOUT_MS)
        context.on("console", note)
        context.on("weberror", lambda failure: console_errors.append(str(failure.error)))
        page = context.new_page()
        if user:
            _sign_in(page, user)
        return page

    with ExitStack() as contexts:
        yield open_page


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture
def page_of(new_page, live_server):
    """Opens a page in a user's session, without the two loads of the sign-in form."""

    def open_page(user):
        client, page = Client(), new_page()
        client.force_login(user)
        cookie = {"name": "sessionid", "value": client.cookies["sessionid"].value}
        page.context.add_cookies([cookie | {"url": live_server.url}])
        return page

    return open_page


@pytest.fixture
def sign_in(page):
    """Signs `page` in through the form, after signing out whoever was in."""
    return lambda user: _sign_in(page, user)


def _sign_in(page, user):
    page.context.clear_cookies(name="sessionid")
    page.goto(reverse("account_login"))
    page.fill("[name=login]", user.email)
    page.fill("[name=password]", PASSWORD)
    with page.expect_navigation():
        page.press("[name=password]", "Enter")


@pytest.fixture
def assert_accessible():
    """Fails on axe's serious and critical findings, a page too wide, or a clipped figure."""

    def check(page):
        violations = [
            f"{violation['id']}: {node['html'][:200]} {node['failureSummary']}"
            for violation in Axe().run(page, options=AXE_OPTIONS).response["violations"]
            if violation["impact"] in ("serious", "critical")
            for node in violation["nodes"]
        ]
        assert violations == [], page.url
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), page.url
        assert clipped_figures(page) == [], page.url

    return check
