"""Stating the commonest rules as a newcomer would, from the Rules tab of the term that is open."""

import os
from pathlib import Path

from rig import Browser


def name(page: Browser, label: str, value: str) -> None:
    """Few names are picked from a menu, and many are typed."""
    (page.choose if page.control(label).tag_name == "select" else page.type)(label, value)


def save(page: Browser, sentence: str) -> None:
    page.press("Save the rule")
    page.find("td", sentence)


def cannot_teach(page: Browser, instructor: str, day: str = "Friday") -> None:
    page.tab("Rules")
    page.press("An instructor cannot teach on…")
    name(page, "Instructor", instructor)
    page.click("input", day, exact=True)
    look(page, "cannot-teach")
    save(page, f"{instructor} must not teach on {day}s.")


def must_not_clash(page: Browser, first: str, second: str) -> None:
    page.tab("Rules")
    page.press("Two courses must not clash")
    name(page, "Course", first)
    name(page, "Course 2", second)
    look(page, "must-not-clash")
    save(page, f"{first} and {second} must not clash.")


def look(page: Browser, step: str) -> None:
    """Keeps a screenshot in the folder that TIMEWEAVE_TEST_SHOTS names, if it names one."""
    if folder := os.environ.get("TIMEWEAVE_TEST_SHOTS"):
        page.driver.save_screenshot(str(Path(folder) / f"{step}.png"))
