"""Every page at phone size, in English and right to left, under axe-core."""

from importlib import resources

import pytest
from browsing import PHONE, serving
from every_page import every_page, in_mid_term, visit
from speakers import saying

_OPEN = "(all) => all.forEach((one) => (one.open = true))"
_RUN = """async () => {
  const rules = { "target-size": { enabled: true } };
  const { violations } = await axe.run({ resultTypes: ["violations"], rules });
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}"""


def faults_of(page):
    page.evaluate((resources.files("axe_playwright_python") / "axe.min.js").read_text("utf-8"))
    too_wide = page.evaluate("document.documentElement.scrollWidth > innerWidth")
    return page.evaluate(_RUN) + ["it is wider than the screen"] * too_wide


@pytest.mark.parametrize(("language", "direction"), [("en", "ltr"), ("ar", "rtl")])
def test_no_page_has_a_violation(chromium, school, language, direction):
    learner = in_mid_term(school)
    pages = every_page(school, learner)
    assert len(pages) > 30
    faults = {}
    with serving(school.app) as address:
        page = chromium.open("about:blank", PHONE)
        page.set_extra_http_headers({"Accept-Language": language})
        visit(page, address, learner, "/try")
        page.locator("#text").fill("We like the big ship")
        take = {
            "name": "take",
            "mimeType": "audio/wav",
            "buffer": saying("We like the big sip"),
        }
        page.locator(".dock input").set_input_files(take)
        page.wait_for_selector(".dock[data-state=idle]")
        page.locator("[data-details]").check()
        faults["a sentence"] = faults_of(page)
        page.locator(".painted .word").last.click()
        faults["a word alone"] = faults_of(page)
        for name, (visitor, path) in pages.items():
            visit(page, address, visitor, path)
            assert page.evaluate("document.dir") == direction
            page.locator("main details").evaluate_all(_OPEN)
            faults[name] = faults_of(page)
    assert {where: found for where, found in faults.items() if found} == {}
