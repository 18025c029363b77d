"""On a finding, the rest of what someone is typing would be taken for decisions."""

import json
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from tests.review.cases import authored

NAME = f"#/name/{quote('Aubert, Claire')}/{quote(json.dumps(authored(10)), safe='')}"


@pytest.mark.parametrize(
    ("view", "route", "label"),
    [
        ("", "queue", "Search for a name"),
        ("", "queue", "Filter by title or name"),
        (NAME, "name", "Search for a name"),
    ],
    ids=["queue-search", "queue-filter", "name-search"],
)
def test_a_late_answer_leaves_the_focus_with_someone_who_types(page, serve, view, route, label):
    held = []
    page.route(f"**/api/{route}", lambda request: held.append(request))
    with page.expect_request(f"**/api/{route}"):
        page.goto(serve() + view)
    page.get_by_label(label).click()
    while not held:
        page.wait_for_timeout(10)
    held[0].continue_()
    expect(page.locator('main [aria-current="true"]').first).to_be_visible()
    assert page.get_by_label(label).evaluate("field => field === document.activeElement")
