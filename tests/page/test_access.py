"""Signing in, what each role is offered, operations, and the guards around the page."""

import json
import urllib.error
import urllib.request

from case import TOKEN, PageCase


class Access(PageCase):
    def token(self, role: str, department: str = "") -> str:
        name = f"{self.term} {role} {department}".strip()
        return str(
            self.gateway.call("CreateToken", name=name, role=f"ACCESS_ROLE_{role}", department=department)["secret"]
        )

    def test_signing_in_and_out(self) -> None:
        page = self.page
        page.press("Operations")
        page.find("td", "Search")
        page.press("New token")
        page.type("Whose it is", "Vera")
        page.choose("Role", "Viewer: reads what is published")
        page.press("Make it")
        secret = str(page.control("Token of Vera").get_attribute("value"))
        page.press("Close")
        page.press("Sign out")
        page.type("Token", "a-wrong-one")
        page.press("Sign in")
        page.sees("That token is not known here")
        page.type("Token", secret)
        page.press("Sign in")
        page.reload()
        page.find(".who", "Vera · viewer")
        self.assertEqual(page.all("a", "Operations"), [])
        self.expect_refusals(401)

    def test_a_viewer_is_offered_no_change(self) -> None:
        page = self.page
        self.small_term()
        self.publish()
        self.sign_in(self.token("VIEWER"))
        self.assertEqual(page.all(".drop"), [])
        page.press(self.term)
        self.assertEqual(
            [tab.text for tab in page.all(".tabs a")], ["Week", "Day", "Sections", "Rooms", "Download", "Print"]
        )
        page.click(".block", "ART 1")
        page.find(".panel h2", "ART 1")
        self.assertEqual([button.get_attribute("aria-label") for button in page.all(".panel button")], ["Close"])

    def test_the_second_department_is_told_which_booking_is_in_the_way(self) -> None:
        page = self.page
        self.small_term()
        self.publish()
        tokens, drafts = {name: self.token("DEPARTMENT", name) for name in ("ART", "BIO")}, {}
        for name, other in [("ART", "BIO"), ("BIO", "ART")]:
            self.sign_in(tokens[name])
            self.visit("week", section=f"{other} 1")
            page.find(".panel h2", f"{other} 1")
            self.assertEqual(page.all(".panel button", "Move") + page.all(".panel button", "Edit"), [])
            self.visit("week", section=f"{name} 1")
            page.press("Move")
            page.click(".track .slot", "11:00")
            page.press("Move it")
            drafts[name] = self.open_timetable()
        self.publish()
        self.sign_in(tokens["ART"])
        self.visit("publish", timetable=drafts["ART"])
        page.sees("This cannot be published yet")
        self.assertRegex(page.text("tbody tr"), "(?s)Hall.*BIO 1|BIO 1.*Hall")
        self.assertEqual(page.all("button", "Publish"), [])

    def test_the_page_has_a_policy_and_refuses_other_sites_and_hosts(self) -> None:
        with urllib.request.urlopen(self.gateway.url) as answer:
            policy = answer.headers["content-security-policy"]
        for part in ["default-src 'none'", "script-src 'self';", "frame-ancestors 'none'"]:
            self.assertIn(part, policy)
        ours = {"authorization": f"Bearer {TOKEN}", "content-type": "application/json"}
        self.gateway.fetch(f"{self.gateway.url}/api/ListTerms", b"{}", ours)
        for path, body, header, status in [
            ("/", None, {"host": "elsewhere.example"}, 403),
            ("/api/ListTerms", b"{}", {"host": "elsewhere.example"}, 403),
            ("/api/ListTerms", b"{}", {"origin": "http://elsewhere.example"}, 403),
            ("/api/ListTerms", b"{}", {"origin": "null"}, 403),
            ("/api/ListTerms", b"{}", {"content-type": "text/plain"}, 400),
            ("/api/ListTerms", None, {}, 405),
            ("/page/js/types.d.ts", None, {}, 404),
        ]:
            with self.subTest(path=path, header=header), self.assertRaises(urllib.error.HTTPError) as refusal:
                self.gateway.fetch(self.gateway.url + path, body, ours | header)
            self.assertEqual(refusal.exception.code, status)

    def test_an_event_that_was_set_aside_is_listed_and_can_be_discarded(self) -> None:
        page = self.page
        self.small_term()
        event = {"specversion": "1.0", "source": "test", "id": "1", "sequence": 1, "term": self.term}
        event |= {"type": "timeweave.v1.section.resized", "data": {"section": "<b>ART 9</b>", "size": 5}}
        headers = {"authorization": f"Bearer {TOKEN}", "content-type": "application/cloudevents+json"}
        self.gateway.fetch(f"{self.gateway.url}/events", json.dumps(event).encode(), headers)
        page.press("Operations")
        page.find("td", "<b>ART 9</b>")
        page.press("Replay")
        page.sees("1 still set aside", ".toast")
        page.press("Discard")
        page.press("Discard")
        self.assertEqual(self.gateway.call("ListSetAside")["events"], [])
