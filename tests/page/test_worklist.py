"""Working through faults and doubts."""

from case import PageCase
from rig import ROOT

CASE = ROOT / "crates/cli/tests/cases/exports/instructor-of-record"


class Worklist(PageCase):
    def test_a_doubt_is_called_real_then_fine(self) -> None:
        page = self.page
        self.upload({file.name: file.read_text() for file in CASE.glob("*.csv")})
        self.create()
        page.tab("Problems")
        page.find("h2", "Doubts:")
        page.press("Real")
        page.find("td", "Marked as real")
        page.find("h2", "Broken rules")
        page.press("Take back")
        page.find("h2", "Doubts:")

        page.press("This is intended")
        page.type("Why", "Assistants teach these")
        page.press("Put it to rest")
        page.find("h2", "At rest")
        page.reload()
        page.find("td", "Assistants teach these")
        self.assertEqual(page.all("h2", "Broken rules"), [])
