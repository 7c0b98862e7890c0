"""The page refuses what the command refuses, and says beside its verdict what was not checked."""

from case import PageCase

EXPORT = "CRN,Days,Time,Room,Led by\n1,M,9:00-10:00,Ash 1,Dr Voss\n2,T,9:00-10:00,Ash 1,Dr Voss\n"


class Understanding(PageCase):
    def test_a_time_that_cannot_be_read_stands_in_the_way(self) -> None:
        self.upload({"export.csv": EXPORT + "3,W,11:30 PM-12:20 PM,Ash 1,Dr Voss\n"})
        self.page.sees("1 fault stands in the way")
        self.page.sees("probably to 11:30 AM-12:20 PM")

    def test_the_verdict_names_what_was_not_checked(self) -> None:
        self.upload({"export.csv": EXPORT})
        self.create()
        self.page.sees("Not checked, for want of data: instructors, seats, students.", ".notice.warn")
        self.page.sees("Led by", ".notice.warn")
