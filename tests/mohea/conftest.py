import shutil
from contextlib import contextmanager

import pytest

_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api", reason="the browser tests need the package playwright")
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("the browser tests need chromium on PATH")
    playwright.expect.set_options(timeout=30_000)  # only a failure waits this long
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium, args=_OFFLINE)


@contextmanager
def _report_opener(browser, folder):
    """Gives a function that saves a result and opens its page. Any message, error, dialog or request is a failure."""
    page = browser.new_page(viewport={"width": 1280, "height": 1000})
    report = (folder / "report.html").as_uri()
    incidents = []

    def note_request(request):
        if request.url != report:
            incidents.append(request.url)

    for event in ("console", "pageerror", "dialog"):
        page.on(event, lambda incident: incidents.append(incident))
    page.on("request", note_request)

    def opened(result):
        result.save(folder, force=True)
        page.goto(report)
        page.wait_for_selector(".bar")
        return page

    yield opened
    page.close()
    assert incidents == []


@pytest.fixture
def open_report(browser, tmp_path):
    """Save a result in tmp_path, and open its page."""
    with _report_opener(browser, tmp_path) as opened:
        yield opened


@pytest.fixture(scope="module")
def shared_folder(tmp_path_factory):
    return tmp_path_factory.mktemp("shared")


@pytest.fixture(scope="module")
def open_shared_report(browser, shared_folder):
    """Save a result in shared_folder, and open its page for many tests, since opening one takes seconds."""
    with _report_opener(browser, shared_folder) as opened:
        yield opened
