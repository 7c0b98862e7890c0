"""Personal links: a student's week, and a teacher's answer."""

import contextlib
import csv
import io
import sqlite3

from campus import CAMPUS, FREE, STUDENTS, CampusCase, hours
from case import DESKTOP, HOSTILE, PHONE, TOKEN, services
from selenium.webdriver.common.keys import Keys


class Personal(CampusCase):
    def everyones_link(self) -> dict[str, str]:
        rows = csv.reader(io.StringIO(self.page.download("Download everyone's link").decode("utf-8-sig")))
        return dict(list(rows)[1:])

    def answer(self, name: str, **answer: object) -> None:
        self.assertEqual(
            self.ask("", "SendAnswer", key=self.link("instructor", name), answer=FREE | answer), (200, True)
        )

    def answered(self, name: str) -> dict:
        people = self.gateway.call("ListPeople", term=self.term, person="instructor")
        return next(it["answered"] for it in people if it["name"] == name)

    def accept(self, name: str) -> dict:
        answers = [[name, self.answered(name)["revision"]]]
        return self.gateway.call("DecideAnswers", term=self.term, answers=answers, accept=True)

    def closed(self, name: str) -> list[list[int]]:
        week = self.gateway.call("ShowWeek", term=self.term, timetable="present", by="instructor", name=name)
        return sorted(time["weekdays"] for time in week["unavailable"])

    def test_a_teacher_answers_on_a_phone_and_the_solve_honours_it(self) -> None:
        page = self.page
        self.campus()
        page.tab("People")
        links = self.everyones_link()
        self.assertEqual(set(links), {"Ada", "Ben", HOSTILE})
        self.assertEqual(self.everyones_link(), links)
        self.audit("1 links made")

        page.resize(*PHONE)
        self.as_stranger(links["Ada"])
        page.sees("The scheduler already keeps you free: Mon all day.")
        self.audit("2 opened")
        cell = lambda name: page.find(".painter button", name)
        page.touch(cell("Friday, all day"))
        page.touch(cell("Tuesday 09:00"), cell("Tuesday 10:00"), cell("Wednesday 11:00"))
        page.touch(cell("Thursday 15:00"))
        page.find(".painter button", "Thursday 15:00–16:00: cannot")
        page.touch(cell("Thursday 15:00"))
        page.click("label", "Rather not")
        page.touch(cell("Thursday 09:00"), cell("Thursday 10:00"))
        page.type("A note to the scheduler", HOSTILE)
        self.audit("3 painted")
        page.press("Send my answer")
        page.sees("has been sent to the scheduler")
        self.audit("4 sent")
        self.assertEqual(self.closed("Ada"), [[1]])

        page.resize(*DESKTOP)
        page.open(self.gateway.url)
        self.expect_refusals(401)
        self.sign_in(TOKEN)
        self.visit("people")
        for text in ["Cannot teach: Tue Wed 09:00–12:00; Fri all day.", "Would rather not: Thu 09:00–11:00.", HOSTILE]:
            page.sees(text, "tbody tr:first-child")
        page.sees("Meets at such a time now: ART 1 A")
        self.audit("5 answered")
        page.press("Accept 1 answer")
        page.find(".badge", "Accepted", exact=True)
        self.audit("6 accepted")
        page.tab("Solve")
        page.choose("Search for at most", "5 seconds")
        page.press("Start")
        page.sees("no hard rule is broken")
        page.press("See the week")
        self.visit("week", timetable=self.open_timetable(), by="instructor", name="Ada")
        page.find(".block", "ART 1 A, Thu 11:00")
        self.audit("7 solved")
        self.publish()

        page.resize(*PHONE)
        self.as_stranger(links["Ada"])
        page.find(".entry", "11:00–11:50")
        self.audit("8 their week")
        [event] = self.events(str(page.find("a", "Subscribe").get_attribute("href")))
        self.assertIn("ART 1 A: Drawing, Thu 11:00", event)
        page.press("My availability")
        page.sees("has been accepted")
        page.find(".painter button", "Thursday 10:00–11:00: rather not")
        page.driver.execute_script("sessionStorage.setItem('timeweave.token', arguments[0])", TOKEN)

    def test_the_week_is_painted_by_keyboard_in_a_term_of_periods(self) -> None:
        page = self.page
        rows = "".join(f"X {n},Ada,Monday,{n},Hall\n" for n in (1, 2, 6))
        self.campus({"sections.csv": f"section,instructor,day,period,room\n{rows}"})
        page.open(f"{self.gateway.url}/public#me?key={self.link('instructor', 'Ada')}")
        page.find(".painter button", "Friday, all day").send_keys(Keys.SPACE)
        page.keys(Keys.TAB, Keys.ARROW_RIGHT, Keys.SPACE, Keys.ARROW_RIGHT, Keys.ARROW_DOWN)
        page.keys(Keys.ARROW_DOWN, Keys.ARROW_DOWN, holding=Keys.SHIFT)
        page.choose("I would like my classes", "On the same days")
        self.audit("painted")
        page.press("Send my answer")
        page.sees("Cannot teach: Tue period 1; Wed periods 2–4; Fri all day.", "#receipt")
        self.accept("Ada")
        self.assertEqual((self.closed("Ada"), self.answered("Ada")["standing"]), ([[2], [3], [5]], "accepted"))

    def test_a_wish_alone_moves_a_class_that_breaks_no_rule(self) -> None:
        self.campus()
        self.answer("Ben", rather_not=[hours([1])])
        self.accept("Ben")
        self.visit("solve")
        self.page.choose("Search for at most", "5 seconds")
        self.page.press("Start")
        self.page.press("See the week")
        sections = self.gateway.call("ShowSections", term=self.term, timetable=self.open_timetable())
        days = {it["name"]: it["meetings"][0]["time"]["weekdays"] for it in sections}
        self.assertNotEqual(days["BIO 1"], [1])
        self.assertEqual(days["ART 1 A"], [5])

    def test_a_new_answer_replaces_the_last_and_nothing_else(self) -> None:
        self.campus()
        edit = {"set_instructor_availability": {"instructor": "Ada", "unavailable": [{"days": "T"}]}}
        newcomer = {"set_instructors": {"section": "BIO 1", "instructors": ["Eve"]}}
        self.gateway.call("EditTerm", term=self.term, edits=[edit, newcomer])
        for day in (5, 4):
            self.answer("Ada", cannot=[hours([day])], rather_not=[hours([3], 9, 10)], want="back_to_back")
            self.accept("Ada")
            self.assertEqual(self.closed("Ada"), [[2], [day]])
        self.answer("Ada")
        stale = self.ask(TOKEN, "DecideAnswers", term=self.term, answers=[["Ada", 2]], accept=True)
        self.assertEqual(stale[0], 409)
        self.gateway.call("DecideAnswers", term=self.term, answers=[["Ada", 3]], accept=False)
        self.assertEqual((self.closed("Ada"), self.answered("Ada")["standing"]), ([[2], [4]], "declined"))
        self.accept("Ada")
        self.assertEqual(self.closed("Ada"), [[2]])

        self.answer("Eve", cannot=[hours([5])], rather_not=[hours([3])])
        self.assertEqual((self.accept("Eve"), self.closed("Eve")), ({"wishes_left_out": ["Eve"]}, [[5]]))
        self.answer(HOSTILE, cannot=[hours([5])], rather_not=[hours([1])])
        self.accept(HOSTILE)
        self.assertEqual(self.closed(HOSTILE), [[5]])
        self.gateway.call("RestoreVersion", term=self.term, version=1)
        self.assertEqual(self.answered(HOSTILE)["standing"], "overruled")

        key = self.link("instructor", "Ada")
        wrong = [[hours([0])], [hours([])], [hours([1], 10, 9)], [hours([1], 9, 30)], [hours([1])] * 200]
        for answer in [*({"cannot": it} for it in wrong), {"note": "x" * 1001}]:
            self.assertEqual(self.ask("", "SendAnswer", key=key, answer=FREE | answer)[0], 400)
        self.assertEqual(self.ask("", "SendAnswer", key=key, answer=FREE | {"instructor": "Ben"})[0], 422)

    def test_a_students_link_shows_their_sections_until_it_ends(self) -> None:
        page = self.page
        self.campus()
        self.publish()
        page.tab("People")
        page.press("Students")
        links = self.everyones_link()
        self.assertEqual(set(links), {STUDENTS[0], f"'{STUDENTS[1]}"})
        page.resize(*PHONE)
        page.open(links[STUDENTS[0]])
        self.audit("their week")
        self.assertEqual([name.text for name in page.all(".entry b")], ["BIO 1", "ART 1 B"])
        self.assertEqual(page.all("form"), [])
        feed = str(page.find("a", "Subscribe").get_attribute("href")).replace("webcal:", "http:")
        self.assertEqual([event.split(":")[0] for event in self.events(feed)], ["ART 1 B", "BIO 1"])
        key = self.link("student", STUDENTS[0])
        self.assertNotIn("Yuri", str(self.ask("", "ShowPersonalPage", key=key)))
        self.assertEqual(self.ask("", "SendAnswer", key=key, answer=FREE)[0], 403)
        # Whoever is given the calendar is not given the page, and the link is no token.
        self.assertEqual(self.ask("", "ShowPersonalPage", key=feed.rsplit("/")[-1].removesuffix(".ics"))[0], 404)
        self.assertEqual(self.ask(key, "ListTerms")[0], 401)
        self.assertNotIn("Quux", str(self.gateway.call("ListActions", term=self.term)))

        page.open(self.gateway.url)
        self.visit("people", show="student")
        page.type("Search", "zelda")
        page.press("Revoke")
        page.press("Revoke")
        page.open(links[STUDENTS[0]])
        page.sees("This link does not work")
        self.audit("revoked")
        self.expect_refusals(404)
        self.assertEqual(self.get(feed)[0], 404)
        self.assertNotEqual(self.link("student", STUDENTS[0]), key)
        other = self.link("student", STUDENTS[1])
        self.assertEqual(self.ask("", "ShowPersonalPage", key=other)[1]["name"], STUDENTS[1])
        self.gateway.call("DeleteTerm", term=self.term)
        self.assertEqual(self.ask("", "ShowPersonalPage", key=other)[0], 404)

    def test_a_link_ends_a_month_after_its_term(self) -> None:
        self.campus(CAMPUS | {"timeweave.toml": '[term]\nfirst_date = "2020-01-06"\nlast_date = "2020-04-03"\n'})
        key = self.link("instructor", "Ada")
        self.assertEqual(self.ask("", "ShowPersonalPage", key=key)[0], 200)
        with contextlib.closing(sqlite3.connect(services()[0] / "data/timeweave.db")) as database, database:
            database.execute("UPDATE personal_link SET time = time - 31 * 86400 * 1000000 WHERE secret = ?", [key])
        self.assertEqual(self.ask("", "ShowPersonalPage", key=key)[0], 404)
        self.assertEqual(self.ask("", "SendAnswer", key=key, answer=FREE)[0], 404)
        self.assertEqual(self.ask("", "ShowPersonalPage", key=self.link("instructor", "Ada"))[0], 200)

    def test_each_call_is_for_its_roles(self) -> None:
        self.campus()
        self.publish()
        tokens, key = self.tokens(), self.link("instructor", "Ada")
        feed = self.ask("", "ShowPersonalPage", key=key)[1]["feed"]
        for token in tokens.values():
            headers = {"authorization": f"Bearer {token}"} if token else {}
            for secret, calendar, status in [(key, feed, 200), ("", key, 404)]:
                self.assertEqual(self.ask(token, "ShowPersonalPage", key=secret)[0], status)
                self.assertEqual(self.ask(token, "SendAnswer", key=secret, answer=FREE)[0], status)
                self.assertEqual(
                    self.get(f"{self.gateway.url}/calendars/personal/{calendar}.ics", None, headers)[0], status
                )
        self.answer("Ben")
        ben = self.link("instructor", "Ben")
        listed = self.ask(tokens["ART"], "GetPersonalLinks", term=self.term, person="instructor")[1]
        self.assertEqual([it["name"] for it in listed], [HOSTILE, "Ada"])
        self.ask(tokens["ART"], "RevokePersonalLinks", term=self.term, person="instructor")
        self.assertEqual([self.ask("", "ShowPersonalPage", key=it)[0] for it in (key, ben)], [404, 200])

        schedulers, registrar = {"ART", "registrar"}, {"registrar"}
        table = [
            ("ShowBooklet", {"timetable": "published", "by": "room"}, schedulers | {"viewer"}),
            ("ShowBooklet", {"timetable": "present", "by": "all"}, schedulers),
            ("DecideAnswers", {"answers": [["Ada", len(tokens)]], "accept": True}, schedulers),
            ("DecideAnswers", {"answers": [["Ben", 1]], "accept": True}, registrar),
            ("ListPeople", {"person": "instructor"}, schedulers),
            ("ListPeople", {"person": "student"}, registrar),
        ]
        for call in ("GetPersonalLinks", "RevokePersonalLinks"):
            table.append((call, {"person": "instructor", "name": "Ada"}, schedulers))
            table += [
                (call, {"person": "instructor", "name": "Ben"}, registrar),
                (call, {"person": "student"}, registrar),
            ]
        for (call, request, allowed), (who, token) in [(row, it) for row in table for it in tokens.items()]:
            with self.subTest(call=call, request=request, who=who):
                status = self.ask(token, call, term=self.term, **request)[0]
                self.assertEqual(status, 200 if who in allowed else 403 if token else 401)
        self.assertEqual(self.ask(TOKEN, "ShowBooklet", term=self.term, timetable="published", by="student")[0], 400)
