"""What the tests of the tables share: typing and pasting as a person does."""

from case import PageCase
from selenium.webdriver.common.keys import Keys

PASTE = """
const clipboardData = new DataTransfer();
clipboardData.setData("text/plain", arguments[0]);
document.activeElement.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
"""
FORGET = "for (const key of Object.keys(localStorage)) if (key.includes('.typed.')) localStorage.removeItem(key)"


class TypistCase(PageCase):
    def setUp(self) -> None:
        super().setUp()
        self.page.driver.execute_script(FORGET)
        self.page.go("terms")

    def table(self, title: str) -> None:
        self.page.click(".table-tabs button", title, exact=True)

    def cell(self, label: str) -> str:
        return str(self.page.control(label).get_attribute("value"))

    def type_rows(self, first: str, rows: list[tuple[str, ...]]) -> None:
        """From one cell on, with Tab between cells and Enter between rows."""
        self.page.control(first).click()
        self.page.keys("".join(Keys.TAB.join(row) + Keys.ENTER for row in rows))

    def paste(self, first: str, text: str) -> None:
        self.page.control(first).click()
        self.page.driver.execute_script(PASTE, text)
