import shutil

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


@pytest.fixture
def open_report(browser, tmp_path):
    """Save a result in tmp_path and open its page. Any message, error, dialog or request fails the test."""
    page = browser.new_page(viewport={"width": 1280, "height": 1000})
    report = (tmp_path / "report.html").as_uri()
    incidents = []

    def note_request(request):
        if request.url != report:
            incidents.append(request.url)

    for event in ("console", "pageerror", "dialog"):
        page.on(event, lambda incident: incidents.append(incident))
    page.on("request", note_request)

    def opened(result):
        result.save(tmp_path, force=True)
        page.goto(report)
        page.wait_for_selector(".bar")
        return page

    yield opened
    page.close()
    assert incidents == []
