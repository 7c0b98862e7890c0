"""A real gateway, and Debian's Chromium pointed at it. The page's tests and its benchmark share these."""

import json
import os
import re
import shutil
import subprocess
import time
import urllib.request
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

from selenium import webdriver
from selenium.common import exceptions
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.remote.webelement import WebElement
from selenium.webdriver.support.select import Select

ROOT = Path(__file__).resolve().parents[2]
# Far more than anything takes on a loaded machine. Only a failing test waits this long.
DEADLINE_SECONDS = 150
# What a page that is being drawn again does to a test that looks at it.
PASSING = (exceptions.StaleElementReferenceException, exceptions.ElementClickInterceptedException)
# Each element that is visible, matches a selector, and holds a text. A dialog hides all that is outside it.
FIND = """
const [selector, text, exact] = arguments;
const says = (it) =>
  [it.innerText ?? "", it.getAttribute("aria-label") ?? "", it.querySelector("span")?.innerText ?? ""]
  .some((said) => exact ? said.trim() === text : said.includes(text));
return [...(document.querySelector("dialog[open]") ?? document).querySelectorAll(selector)]
  .filter((it) => it.checkVisibility() && says(it));
"""
GO = """
document.querySelector("dialog")?.close();
document.activeElement.blur();
history.pushState(null, "", `#${arguments[0]}`);
dispatchEvent(new HashChangeEvent("hashchange"));
"""

T = TypeVar("T")

# The gateway and the driver are on this machine, whatever proxy it has.
os.environ["no_proxy"] = "localhost,127.0.0.1"


def wait_for(what: str, probe: Callable[[], T | None]) -> T:
    """Asks until there is an answer."""
    deadline = time.monotonic() + DEADLINE_SECONDS
    while time.monotonic() < deadline:
        try:
            if answer := probe():
                return answer
        except PASSING:
            pass
        time.sleep(0.05)
    raise AssertionError(f"gave up waiting for {what}")


class Gateway:
    """`timeweave serve` on a free port, with its data in `folder`."""

    def __init__(self, binary: Path, folder: Path, token: str = "", cores: int = 2) -> None:
        self.token, log = token, folder / "serve.log"
        settings = folder / "serve.toml"
        settings.write_text(f"cores = {cores}\n" + (f'token = "{token}"\n' if token else ""))
        command = [binary, "serve", "--listen", "127.0.0.1:0", "--data", folder / "data", "--config", settings]
        with open(log, "wb") as output:
            self.process = subprocess.Popen(command, stdout=output, stderr=output, cwd=folder)
        self.url = wait_for("the gateway", lambda: re.search(r"listening on (\S+)\n", log.read_text()))[1]

    def close(self) -> None:
        self.process.kill()
        self.process.wait()

    def fetch(self, url: str, body: bytes | None = None, headers: dict[str, str] | None = None) -> bytes:
        request = urllib.request.Request(url, body, headers or {})
        with urllib.request.urlopen(request) as response:
            return bytes(response.read())

    def call(self, name: str, /, **request: object) -> Any:
        """One of the page's own calls, as the registrar."""
        headers = {"content-type": "application/json"} | (
            {"authorization": f"Bearer {self.token}"} if self.token else {}
        )
        return json.loads(self.fetch(f"{self.url}/api/{name}", json.dumps(request).encode(), headers))


class Browser:
    """A headless Chromium, used as a person would: by what things say."""

    def __init__(self, folder: Path) -> None:
        program, driver = shutil.which("chromium"), shutil.which("chromedriver")
        if not program or not driver:
            raise SystemExit("chromium and chromium-driver are needed; tests/run installs them")
        self.downloads = folder / "downloads"
        options = webdriver.ChromeOptions()
        options.binary_location = program
        # Chromium's sandbox does not start as root or in most containers. Only the gateway's own page is opened.
        flags = (
            "headless no-sandbox disable-dev-shm-usage disable-gpu no-proxy-server disable-component-update lang=en-US"
        )
        for flag in [*flags.split(), "host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]:
            options.add_argument(f"--{flag}")
        options.add_experimental_option("prefs", {"download.default_directory": str(self.downloads)})
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        self.driver = webdriver.Chrome(options, webdriver.ChromeService(driver))
        self.driver.set_script_timeout(DEADLINE_SECONDS)
        self.resize(1440, 900)

    def close(self) -> None:
        self.driver.quit()

    def resize(self, width: int, height: int) -> None:
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)

    def open(self, url: str) -> None:
        self.driver.get("about:blank")
        self.driver.get(url)
        self.settle()

    def go(self, route: str) -> None:
        """Goes to a view of the page that is open, as a link would."""
        self.driver.execute_script(GO, route)
        self.settle()

    def reload(self) -> None:
        self.driver.refresh()
        self.settle()

    def settle(self) -> None:
        """Waits until the view is drawn and no button is at work."""
        wait_for("the page to settle", lambda: not self.driver.find_elements(By.CSS_SELECTOR, "[aria-busy]"))

    def all(self, selector: str, text: str = "", exact: bool = False) -> list[WebElement]:
        return list(self.driver.execute_script(FIND, selector, text, exact))

    def find(self, selector: str, text: str = "", exact: bool = False) -> WebElement:
        return wait_for(f"{selector} with `{text}`", lambda: self.all(selector, text, exact))[0]

    def sees(self, text: str, within: str = "body, dialog > *") -> None:
        self.find(within, text)

    def text(self, selector: str) -> str:
        return wait_for(selector, lambda: self.find(selector).text)

    def click(self, selector: str, text: str = "", exact: bool = False) -> None:
        def attempt() -> bool:
            element = self.find(selector, text, exact)
            return element.is_enabled() and element.click() is None

        wait_for(f"a click on {selector} with `{text}`", attempt)
        self.settle()

    def press(self, label: str) -> None:
        """Clicks the button or the link that says just this, outside the tabs."""
        self.click("button, a:not(.tabs a)", label, exact=True)

    def tab(self, title: str) -> None:
        if self.all(".opener[aria-expanded=false]"):
            self.click(".opener")
        self.click(".tabs a", title)
        self.find(".tabs a[aria-current], .opener", title)

    def control(self, label: str) -> WebElement:
        found = wait_for(
            label, lambda: self.all("[aria-label]:is(input, select)", label, True) or self.all("label", label, True)
        )
        return found[0] if found[0].tag_name != "label" else found[0].find_element(By.CSS_SELECTOR, "input, select")

    def type(self, label: str, text: str) -> None:
        control = self.control(label)
        control.clear()
        control.send_keys(text)

    def choose(self, label: str, option: str) -> None:
        Select(self.control(label)).select_by_visible_text(option)
        self.settle()

    def keys(self, *keys: str, holding: str | None = None) -> None:
        actions = ActionChains(self.driver)
        (actions.key_down(holding).send_keys(*keys).key_up(holding) if holding else actions.send_keys(*keys)).perform()
        self.settle()

    def upload(self, files: Iterable[Path]) -> None:
        chooser = wait_for("the file chooser", lambda: self.driver.find_elements(By.CSS_SELECTOR, "input[type=file]"))
        chooser[0].send_keys("\n".join(str(file) for file in files))
        self.find("h1", "Check the files")
        self.settle()

    def download(self, label: str) -> bytes:
        shutil.rmtree(self.downloads, ignore_errors=True)
        self.press(label)
        done = lambda: [it for it in self.downloads.glob("[!.]*") if it.suffix != ".crdownload" and it.stat().st_size]
        return wait_for("the download", done)[0].read_bytes()

    def touch(self, *elements: WebElement) -> None:
        """Puts a finger on the first, draws it over the others, and lifts it."""
        self.driver.execute_script("arguments[0].scrollIntoView({block: 'center'})", elements[0])
        for index, element in enumerate(elements):
            box = self.driver.execute_script("return arguments[0].getBoundingClientRect().toJSON()", element)
            point = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}
            event = {"type": "touchMove" if index else "touchStart", "touchPoints": [point]}
            self.driver.execute_cdp_cmd("Input.dispatchTouchEvent", event)
        self.driver.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        self.settle()

    def complaints(self) -> list[str]:
        """What the console has had to say since it was last asked."""
        return [entry["message"] for entry in self.driver.get_log("browser") if entry["level"] in ("SEVERE", "WARNING")]
