"""A real report in Chromium, with no network."""

import shutil
from dataclasses import dataclass, field

import pytest
from playwright.sync_api import sync_playwright

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
SIZES = "all => all.map(svg => svg.getBBox()).map(box => Math.min(box.width, box.height))"
SHOWN = "all => all.map(svg => svg.getBoundingClientRect()).map(box => Math.min(box.width, box.height))"

pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="there is no Chromium on the PATH")


@dataclass
class Events:
    errors: list = field(default_factory=list)
    requests: list = field(default_factory=list)  # but for the page's own
    failures: list = field(default_factory=list)
    dialogs: list = field(default_factory=list)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=["--host-resolver-rules=MAP * ~NOTFOUND"])


@pytest.fixture
def visit(browser, tmp_path):
    def load(html, bypass_csp):
        (file := tmp_path / "report.html").write_text(html, encoding="utf-8")
        page, events = browser.new_page(offline=True, bypass_csp=bypass_csp), Events()
        page.on("console", lambda message: events.errors.append(message.text))
        page.on("pageerror", lambda error: events.errors.append(error.message))
        page.on("request", lambda request: request.url == file.as_uri() or events.requests.append(request.url))
        page.on("requestfailed", lambda request: events.failures.append(request.url))
        page.on("dialog", lambda dialog: events.dialogs.append(dialog.message) or dialog.dismiss())
        page.goto(file.as_uri())
        return page, events

    return load


# Without the page's security policy, it is the escaping alone that keeps a name from running.
@pytest.mark.parametrize("bypass_csp", [False, True])
def test_a_report_with_hostile_names_loads_with_no_error(visit, html_of, bypass_csp):
    page, events = visit(html_of("oddly named"), bypass_csp)
    assert page.inner_text("h1") == "<script>alert(1)</script>"
    assert "<img src=x>" in page.inner_text("main")
    assert page.locator("script, img, iframe, object, link").count() == 0
    for media in ("screen", "print"):
        page.emulate_media(media=media)
        drawn, shown = (page.locator("svg").evaluate_all(script) for script in (SIZES, SHOWN))
        assert len(shown) >= 8
        assert min(*drawn, *shown) > 50
    assert events == Events()


def test_each_kind_of_fault_would_be_seen(visit):
    _, events = visit('<img src="absent.png"><script>alert("run"); undefined.key</script>', bypass_csp=True)
    assert events.dialogs == ["run"]
    assert [url.rpartition("/")[2] for url in (*events.requests, *events.failures)] == ["absent.png"] * 2
    assert any("undefined" in error for error in events.errors)
