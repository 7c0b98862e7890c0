"""What keeps someone from using the page as it stands: the findings of axe, and whatever is wider than the screen."""

import functools
import sys
from pathlib import Path

from rig import Browser

AXE = """
const done = arguments[0];
axe.run(document, { resultTypes: ["violations"], preload: false }).then(
  ({ violations }) => done(violations.map(({ id, help, nodes }) =>
    `${id}: ${help}, at ${nodes.slice(0, 3).map((node) => node.html.slice(0, 120)).join(" and ")}`)),
  (error) => done([String(error)]),
);
"""
# A grid, a row of choices and a user's own sheet are made to be scrolled sideways. A list of figures is not.
TOO_WIDE = """
const edge = document.documentElement.clientWidth + 1;
const isOff = (it) => {
  const { left, right, width } = it.getBoundingClientRect();
  return width > 1 && (right > edge || left < -1) && it.checkVisibility()
    && !it.parentElement.closest("[data-scrolls], .tray, .sheet-frame, svg");
};
const off = [...document.body.querySelectorAll("*")].filter(isOff).map((it) => it.outerHTML.slice(0, 120));
if (document.documentElement.scrollWidth > edge) off.unshift("the page itself");
return off.slice(0, 3).map((it) => `off the edge: ${it}`);
"""


@functools.cache
def axe_source() -> str:
    """`tests/tools.sh` puts it beside the tests' Python."""
    for path in (Path(sys.prefix).parent / "axe").rglob("axe.min.js"):
        return path.read_text()
    raise AssertionError("axe-core is needed; `source tests/tools.sh && axe_core` installs it")


def faults_of(page: Browser) -> list[str]:
    if not page.driver.execute_script("return 'axe' in window"):
        page.driver.execute_script(axe_source())
    return [*page.driver.execute_async_script(AXE), *page.driver.execute_script(TOO_WIDE)]
