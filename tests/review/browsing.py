"""What a person does on the page."""

from playwright.sync_api import expect


def search(page, name):
    page.get_by_label("Search for a name").fill(name)
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text(name)
    expect(page.locator(".key .choice").first).to_be_visible()


def box(page, authority):
    return page.locator(f'.box[data-box$="{authority}"]')


def row(within, title):
    return within.locator(".row").filter(has_text=title)


def panel(page, title):
    """The panel, once it shows this finding and takes decisions."""
    shown = page.locator(".panel:not([inert])")
    expect(shown.get_by_role("heading", level=2)).to_contain_text(title)
    return shown


def lines(page, kind=""):
    return page.locator(f".lines .edge{kind}:has(.ink)")


def count(page, label):
    return page.locator(".facets .choice").filter(has_text=label).locator(".count")
