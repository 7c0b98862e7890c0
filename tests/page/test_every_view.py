"""Every view that the page lists, on a desktop and on a phone."""

from case import DESKTOP, PHONE, SMALL_TERM, PageCase
from rig import wait_for
from selenium.webdriver.common.keys import Keys

VIEWS = """
import("/page/js/views/index.js").then((it) =>
  arguments[0]([it.GENERAL_VIEWS, it.TERM_VIEWS].map((views) => views.map((view) => [view.name, view.title]))));
"""


class EveryView(PageCase):
    def test_each_passes_axe_and_fits_the_screen(self) -> None:
        page = self.page
        general, of_a_term = page.driver.execute_async_script(VIEWS)
        page.press("Open the example")
        self.create()
        page.tab("Solve")
        page.choose("Search for at most", "5 seconds")
        page.press("Start")
        page.press("See the week")
        draft = self.open_timetable()
        self.publish()
        for size in (DESKTOP, PHONE):
            page.resize(*size)
            self.visit("overview", timetable=draft)
            for name, title in of_a_term:
                with self.subTest(view=name, width=size[0]):
                    page.tab(title)
                    wait_for("the view's parts", lambda: not page.all(".state .spinner"))
                    self.audit(f"{name} {size[0]}")
            for name, _ in general:
                with self.subTest(view=name, width=size[0]):
                    page.go("terms")
                    self.upload(SMALL_TERM) if name == "files" else page.go(name)
                    self.audit(f"{name} {size[0]}")
        page.go("files")
        self.term += " again"
        self.create()

    def test_a_phone_has_a_menu_and_a_keyboard_a_skip_link(self) -> None:
        page = self.page
        self.small_term()
        page.resize(1366, 768)
        self.assertEqual(len({tab.rect["y"] for tab in page.all(".tabs a")}), 1)
        page.reload()
        address = page.driver.current_url
        page.keys(Keys.TAB)
        self.assertEqual(page.driver.switch_to.active_element.text, "Skip to the content")
        page.keys(Keys.ENTER)
        self.assertEqual((page.driver.switch_to.active_element.tag_name, page.driver.current_url), ("main", address))

        page.resize(*PHONE)
        self.assertEqual(page.all(".tabs a"), [])
        page.press("Menu")
        self.audit("menu")
        page.press("Operations")
        page.find("h1", "Operations")
        page.press("Sign out")
        page.find("h1", "Sign in")
        self.audit("sign in")
        self.expect_refusals(401)

    def test_the_history_has_no_ids_or_keys(self) -> None:
        page = self.page
        self.small_term()
        page.tab("Solve")
        page.choose("Search for at most", "5 seconds")
        page.press("Start")
        page.press("See the week")
        self.publish()
        page.tab("History")
        page.sees("Published Draft 1 as Publication 1")
        page.sees("Made Draft 1 by solving")
        [run] = self.gateway.call("ListTermRuns", term=self.term)["runs"]
        self.assertNotIn(run["id"], page.text("main"))
