"""Rules as sentences: stating them, seeing how they stand, and who may."""

import json
import urllib.error
from typing import Any

from case import HOSTILE, SMALL_TERM, TOKEN, PageCase
from stating import cannot_teach, look, must_not_clash, name, save

# Both sections of ART 1 must share an hour, and BIO 1 would rather have it too. Ada would rather teach on Friday.
TERM = {
    "sections.csv": """section,course,department,instructor,size,meetings,minutes
ART 1-01,ART 1,ART,Ada,20,1,50
ART 1-02,ART 1,ART,Cy,20,1,50
BIO 1-01,BIO 1,BIO,Ben,20,1,50
""",
    "rooms.csv": "room,capacity,department,building\nHall,30,,North\nDen,30,ART,South\nLab,30,BIO,South\n",
    "patterns.csv": "days,start,end\nM,09:00,09:50\nT,09:00,09:50\nF,09:00,09:50\n",
    "rules.csv": "rule,course\noverlap,ART 1\n",
    "preferences.csv": "section,days,penalty\nART 1-01,M,5\nART 1-01,T,9\nBIO 1-01,TF,2\n",
}

# Ada teaches through lunch, and Ben late on a Friday.
IN_USE = {
    "sections.csv": """section,course,department,instructor,size,days,start,end,room
ART 1,ART 1,ART,Ada,20,M,11:00,12:30,Hall
ART 2,ART 2,ART,Ada,20,M,12:30,14:00,Den
BIO 1,BIO 1,BIO,Ben,20,F,15:00,16:30,Hall
BIO 2,BIO 2,BIO,Di,20,T,09:00,10:30,Lab
""",
    "rooms.csv": TERM["rooms.csv"],
    "groups.csv": "group,course,students\nYear 1,ART 1,10\nYear 1,BIO 1,10\n",
    "requests.csv": "student,course,section\nZebedee,ART 1,ART 1\nZebedee,ART 2,ART 2\n",
}


class Rules(PageCase):
    def start(self, files: dict[str, str]) -> None:
        self.upload(files)
        self.create()

    def ask(self, call: str, token: str | None = TOKEN, **request: object) -> Any:
        """The answer to a call, or the status and the text of its refusal."""
        headers = {"content-type": "application/json"} | ({"authorization": f"Bearer {token}"} if token else {})
        body = json.dumps({"term": self.term, "timetable": "present"} | request).encode()
        try:
            return json.loads(self.gateway.fetch(f"{self.gateway.url}/api/{call}", body, headers))
        except urllib.error.HTTPError as refusal:
            with refusal:
                return refusal.code, refusal.read().decode()

    def token(self, role: str, department: str = "") -> str:
        request = {"name": f"{self.term} {role}", "role": f"ACCESS_ROLE_{role}", "department": department}
        return str(self.gateway.call("CreateToken", **request)["secret"])

    def standing(self, token: str = TOKEN) -> dict[str, Any]:
        """Each sentence with its state, or with those for whom it is broken."""
        rules = self.ask("ShowRules", token)["rules"]
        return {it["sentence"]: {one["who"]: one["sections"] for one in it["broken"]} or it["state"] for it in rules}

    def days(self) -> dict[str, int]:
        sections = self.gateway.call("ShowSections", term=self.term, timetable=self.open_timetable())
        return {it["name"]: it["meetings"][0]["time"]["weekdays"][0] for it in sections}

    def solve(self) -> None:
        self.page.tab("Solve")
        self.page.choose("Search for at most", "5 seconds")
        self.page.press("Start")
        self.page.sees("no hard rule is broken")

    def test_no_fridays_and_no_clash_are_honoured_by_the_next_solve(self) -> None:
        page = self.page
        self.start(TERM)
        cannot_teach(page, "Ada")
        must_not_clash(page, "ART 1", "BIO 1")
        page.find("td", "Nothing placed yet")
        self.solve()
        days = self.days()
        self.assertEqual((days["ART 1-01"], days["ART 1-02"]), (1, 1))
        self.assertNotEqual(days["BIO 1-01"], 1)
        page.tab("Rules")
        self.assertIn("Holds", page.find("tr", "Ada must not teach on Fridays.").text)
        self.assertIn("Not met", page.find("tr", "ART 1-01 should not meet on Mondays.").text)
        look(page, "rules")

        page.choose("Which rules", "Made on this page")
        self.assertEqual(len(page.all("tbody tr")), 2)
        page.find("tr", "Ada must not").find_element("css selector", "button").click()
        page.click("input", "Friday", exact=True)
        page.click("input", "Monday", exact=True)
        save(page, "Ada must not teach on Mondays.")
        self.assertRegex(page.find("tr", "Ada must not").text, r"Broken\s+Ada: ART 1-01")
        self.solve()
        self.assertEqual(self.days()["ART 1-01"], 5)

    def test_a_policy_is_one_step_and_one_sentence_and_says_for_whom_it_fails(self) -> None:
        page = self.page
        self.start(IN_USE)
        page.tab("Rules")
        for policy in ["Lunch", "Longest day", "A free afternoon"]:
            page.press(policy)
        everyone = "Every instructor and every student group must have"
        self.assertEqual(
            self.standing(),
            {
                f"{everyone} 30 minutes free for lunch, at some time from 11:30 to 14:00.": {"Ada": ["ART 1", "ART 2"]},
                f"{everyone} no day longer than 8 hours, from the first start to the last end.": "holds",
                f"{everyone} at most 4 days a week with classes on weekdays from 13:00.": "holds",
            },
        )
        self.assertEqual(page.all("h2", "Usual policies"), [])
        page.press("Change")
        page.choose("Must or should", "should")
        look(page, "lunch")
        save(page, "should have 30 minutes free")
        page.find("td", "Not met")
        page.resize(390, 800)
        look(page, "rules-phone")
        page.press("Remove")
        page.press("Remove it")
        self.assertEqual(len(self.standing()), 2)

    def test_a_rule_is_added_from_a_section_a_person_and_a_room(self) -> None:
        page = self.page
        self.start(SMALL_TERM)
        self.visit("week", section=HOSTILE)
        page.press("Add a rule")
        page.choose("Kind of rule", "Not in a certain room")
        name(page, "Room to avoid", "Den")
        save(page, f"{HOSTILE} must not use Den.")
        self.assertEqual(page.driver.execute_script("return document.querySelectorAll('[onerror]').length"), 0)
        self.visit("week", by="room", name="Hall")
        page.press("Add a rule")
        page.type("From", "1000AM")
        save(page, "Hall must not be used from 10:00.")
        self.visit("week", by="instructor", name="Ada")
        page.press("Add a rule")
        page.press("Save the rule")
        page.sees("Choose the days or the hours", "[role=alert]")
        self.expect_refusals(400)
        page.click("input", "Monday", exact=True)
        save(page, "Ada must not teach on Mondays.")
        self.assertEqual(page.all("td", "Den"), [])

        # Editing her availability replaces what the file says, and leaves the rule.
        self.visit("week", by="instructor", name="Ada")
        page.press("Edit availability")
        page.press("Remove this time")
        page.press("Save")
        expected = {
            f"{HOSTILE} must not use Den.": {"": [HOSTILE]},
            "Hall must not be used from 10:00.": {"Hall": ["BIO 1"]},
            "Ada must not teach on Mondays.": {"Ada": ["ART 1"]},
        }
        self.assertEqual(self.standing(), expected)

    def test_every_kind_of_the_menu_is_saved_and_read_back_as_it_was_filled_in(self) -> None:
        self.start(IN_USE)
        forms, count = self.ask("ShowRuleForms"), 0
        subjects = {it["label"]: it for it in forms["subjects"]}
        for kind in forms["kinds"]:
            blanks, added = [part["blank"] for part in kind["parts"]], []
            for label in kind["subjects"]:
                subject = subjects[label]
                names = {it: ["*"] if subject["is_all"] else forms["names"][it][:2] for it in subject["columns"]}
                when = [{"days": "MF", "start": "09:00", "end": "12:00"}] if "when" in blanks else []
                filled = {"names": names, "when": when, "rooms": ["Den"] if "rooms" in blanks else []}
                added += [kind["usual"] | filled | {"penalty": it} for it in ([None] if label == "Room" else [None, 5])]
            with self.subTest(kind=kind["title"]):
                sentences = self.ask("ChangeRules", add=added)["sentences"]
                count += len(added)
                listed = [it.split(" (but for")[0].rstrip(".") + "." for it in self.standing()]
                self.assertEqual([it for it in sentences if it not in listed], [])
        self.assertEqual(sum(it["handle"] is not None for it in self.ask("ShowRules")["rules"]), count)
        self.page.tab("Rules")
        self.page.press("Add a rule")
        for kind in forms["kinds"]:
            self.page.choose("Kind of rule", kind["title"])
            self.page.find(".rule-sentence select")

    def test_what_the_files_state_is_listed_with_how_it_stands(self) -> None:
        stated = {
            "rules.csv": "rule,instructor,sections,strength,value\nlunch break,*,,,30\nlunch break,Di,,,60\n"
            "same room,,ART 1;ART 2,3,\nsame room,Ada,,2,\n",
            "unavailable.csv": "instructor,room,department,days,start\nBen,,,F,\n,Lab,,W,\n,,ART,M,13:00\n",
            "preferences.csv": "group,course,room,days,penalty\nYear 1,,,F,4\n,ART 2,Den,,1\n",
            "instructors.csv": "instructor,preferred_days,wants\nDi,MW,\nAda,,same days\n",
        }
        self.start(IN_USE | stated)
        lunch = "free for lunch, at some time from 11:30 to 14:00"
        both = ["ART 1", "ART 2"]
        expected = {
            f"Every instructor must have 30 minutes {lunch} (but for Di, with a rule of their own).": {"Ada": both},
            f"Di must have 1 hour {lunch}.": "holds",
            "ART 1 and ART 2 should be in the same room.": {"": both},
            "The classes of Ada should be in the same room.": {"Ada": both},
            "Ben must not teach on Fridays.": {"Ben": ["BIO 1"]},
            "Lab must not be used on Wednesdays.": "holds",
            "The department ART must not have classes on Mondays from 13:00.": {"": ["ART 2"]},
            "Year 1 should not have classes on Fridays.": {"": ["BIO 1"]},
            "ART 2 should not use Den.": {"": ["ART 2"]},
            "Di should teach only on Mondays and Wednesdays.": {"Di": ["BIO 2"]},
            "The classes of Ada should be on the same days.": "holds",
        }
        self.assertEqual(self.standing(), expected)
        self.page.tab("Rules")
        self.page.find("td", "From preferences.csv, row 2")
        look(self.page, "rules-of-files")

    def test_a_term_of_numbered_periods_states_its_times_in_those(self) -> None:
        self.start({"sections.csv": "section,instructor,day,period\nART 1,Ada,Mon,1\nART 2,Ada,Mon,3\n"})
        self.page.tab("Rules")
        self.assertEqual(self.page.all("button", "Lunch"), [])
        for strength, period in [("must", "3"), ("should", "1")]:
            self.page.press("An instructor cannot teach on…")
            name(self.page, "Instructor", "Ada")
            self.page.choose("Must or should", strength)
            self.page.type("From", period)
            self.page.type("To", period)
            save(self.page, f"Ada {strength} not teach in period {period}.")
        self.assertEqual(list(self.standing().values()), [{"Ada": ["ART 2"]}, {"Ada": ["ART 1"]}])

    def test_a_rule_binds_an_instructor_who_came_by_an_edit_and_slips_are_refused(self) -> None:
        self.start(IN_USE)
        edits = [{"set_instructors": {"section": "BIO 1", "instructors": ["Eve"]}}]
        self.gateway.call("EditTerm", term=self.term, edits=edits)
        self.ask("ChangeRules", add=[closed("instructor", "Eve")])
        self.assertEqual(self.standing(), {"Eve must not teach on Fridays.": {"Eve": ["BIO 1"]}})
        self.gateway.call("EditTerm", term=self.term, edits=[{"add_section": {"section": "ART 9", "like": "ART 1"}}])
        for statement, problem in [
            (closed("instructor", "Eva"), "there is no instructor `Eva`"),
            (closed("section", "ART 9"), "came by an edit"),
            (closed("instructor", "Ada;Ben"), "semicolon"),
            (closed("instructor", "Ada") | {"when": [{"start": "15:00", "end": "14:00"}]}, "this does not end after"),
            ({"kind": "max days", "values": [9], "names": {"instructor": ["Ada"]}}, "cannot take those numbers"),
            ({"kind": "no clash", "names": {"course": ["ART 1", "ART 1"]}}, "two different courses"),
        ]:
            status, text = self.ask("ChangeRules", add=[statement])
            self.assertEqual(status, 400)
            self.assertIn(problem, text)
            self.assertNotIn(".csv", text)
        self.assertIn("has that rule already", self.ask("ChangeRules", add=[closed("instructor", "Eve")])[1])
        [rule] = self.ask("ShowRules")["rules"]
        self.ask("ChangeRules", remove=rule["handle"])
        self.assertIn("meanwhile", self.ask("ChangeRules", remove=rule["handle"])[1])

    def test_each_role_and_a_department_on_its_own_part_only(self) -> None:
        self.start(IN_USE)
        art, viewer, feed = self.token("DEPARTMENT", "ART"), self.token("VIEWER"), self.token("FEED")
        self.gateway.call("Publish", term=self.term, timetable="present")
        for call in ["ShowRules", "ShowRuleForms", "ShowWorklist", "ShowMends", "ChangeRules"]:
            for token, status in [(None, 401), (viewer, 403), (feed, 403)]:
                answer = self.ask(call, token, timetable="published", add=[closed("instructor", "Ada")])
                self.assertEqual(answer[0], status, call)
            self.assertNotIsInstance(self.ask(call, art, add=[closed("instructor", "Ada")]), tuple, call)

        lunch = {"kind": "lunch break", "values": [30], "when": [{"start": "11:30", "end": "14:00"}]}
        campus = [lunch | {"names": {"instructor": ["*"]}}, lunch | {"names": {"student": ["Zebedee"]}}]
        self.ask("ChangeRules", add=[*campus, closed("instructor", "Ben")])
        for statement in [
            *[closed(*it) for it in [("instructor", "Di"), ("room", "Hall"), ("group", "Year 1"), ("section", "*")]],
            *[closed(*it) for it in [("department", "BIO"), ("course", "BIO 1"), ("student", "Zebedee")]],
            {"kind": "no clash", "names": {"course": ["ART 1", "BIO 1"]}},
            lunch | {"names": {"group": ["*"]}},
            lunch | {"names": {"instructor": ["Ada"]}, "penalty": 1},
        ]:
            self.assertEqual(self.ask("ChangeRules", art, add=[statement])[0], 403, statement)
        for rule in self.ask("ShowRules")["rules"]:
            if not rule["sentence"].startswith("Ada"):
                self.assertEqual(self.ask("ChangeRules", art, remove=rule["handle"])[0], 403)
        own = [closed("room", "Den"), closed("department", "ART"), closed("course", "ART 1")]
        self.assertEqual(len(self.ask("ChangeRules", art, add=own)["sentences"]), 3)

        self.assertIn("Zebedee", json.dumps(self.ask("ShowWorklist")))
        seen = [self.ask(call, art) for call in ["ShowRules", "ShowRuleForms", "ShowWorklist", "ShowProblems"]]
        self.assertNotIn("Zebedee", json.dumps([*seen, self.gateway.call("ListVersions", term=self.term)]))
        self.sign_in(art)
        self.visit("rules")
        self.page.press("Longest day")
        self.page.find("td", "counting only the classes of ART")
        self.assertEqual(self.page.find("tr", "Ben must not").find_elements("css selector", "button"), [])


def closed(column: str, name: str) -> dict[str, Any]:
    return {"kind": "unavailable", "names": {column: [name]}, "when": [{"days": "F"}]}
