// What the panel says of a section, and of the room or the person whose week it is.

import { splitGroup } from "../edit/reshape.js";
import { button } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { notice, quoting } from "../kit/feedback.js";
import { commas, facts } from "../kit/layout.js";
import { when } from "../kit/times.js";
import { number, sentence } from "../kit/words.js";
import { ruleLinks, sectionLink, weekLink } from "../views/links.js";
import { rulingNotice } from "../views/rulings.js";
import { stateOf } from "../views/sections.js";
import { CALENDAR_KINDS, calendarLink, calendarObstacle } from "../views/share.js";
import { OWNER_TITLES } from "./owners.js";

/** @typedef {import("../types.js").ShownMeeting} Meeting */

/**
 * Why a meeting cannot be picked up, if it cannot.
 * @param {Meeting} meeting
 */
export function holdOn(meeting) {
  if (!meeting.may_change) return `${meeting.name} is not yours to move here`;
  if (meeting.pinned) return `${meeting.name} is pinned; unpin it to move it`;
  return null;
}

/**
 * @param {import("../types.js").SectionDetails} details
 * @param {{move: (meeting: Meeting) => unknown, pin: () => unknown, edit: () => unknown, close: () => void}} actions
 */
export function sectionPanel(
  { section, problems, rulings, may_edit, features, room_type },
  { move, pin, edit, close },
) {
  const isAlone = section.meetings.length === 1;
  const moveButton = (/** @type {Meeting} */ meeting) =>
    meeting.may_change &&
    button(meeting.placed ? "Move" : "Place", () => move(meeting), {
      kind: "primary",
      sign: "move",
      key: isAlone ? "M" : undefined,
      disabled: meeting.pinned,
      title: holdOn(meeting) ?? undefined,
    });
  const mayPin =
    section.meetings.length > 0 && section.meetings.every((meeting) => meeting.may_change && meeting.placed);
  const actions = [
    isAlone && moveButton(section.meetings[0]),
    mayPin && button(section.pinned ? "Unpin" : "Pin", pin, { key: "P" }),
    may_edit && button("Edit", edit, { key: "E" }),
  ];
  const meetingPart = (/** @type {Meeting} */ meeting) =>
    h(
      "section",
      {},
      !isAlone && h("h3", {}, `Meeting ${meeting.index + 1}`),
      facts([
        ["When", when(meeting.time)],
        ["Room", meeting.room !== "" && commas(meeting.room.split(";").map((name) => weekLink("room", name)))],
        ["Instructor", commas(meeting.instructors.map((name) => weekLink("instructor", name)))],
        ["Meets with", commas(meeting.sections.filter((name) => name !== section.name).map(sectionLink))],
      ]),
      !isAlone && h("div", "row", moveButton(meeting)),
    );
  const states = stateOf(section).filter(Boolean);
  return [
    h(
      "section",
      {},
      h(
        "div",
        "title",
        h("div", {}, h("h3", {}, "Section"), h("h2", {}, section.name), h("p", "quiet", section.title)),
        button("Close", close, { kind: "bare", sign: "cross", signOnly: true }),
      ),
      states.length > 0 && h("div", "row", states),
      rulings.map(rulingNotice),
      problems.map((text) => notice("bad", quoting(sentence(text)))),
      actions.some(Boolean) && h("div", "row", actions),
      may_edit && ruleLinks("section", section.name),
    ),
    section.meetings.map(meetingPart),
    h(
      "section",
      {},
      facts([
        ["Course", weekLink("course", section.course)],
        ["Department", weekLink("department", section.department)],
        ["Size", section.size && number(section.size)],
        [
          "Enrolled",
          section.enrolled &&
            `${number(section.enrolled)}${section.limit ? ` of at most ${number(section.limit)}` : ""}`,
        ],
        ["Needs", [room_type, ...features].filter(Boolean).join(", ")],
      ]),
    ),
  ];
}

/**
 * @param {import("../context.js").Context} context
 * @param {import("../types.js").Week} week
 * @param {() => void} edit
 */
export function ownerPanel(context, week, edit) {
  const { by, name, room, unavailable } = week;
  const hours = week.blocks.reduce((sum, block) => sum + block.end - block.start, 0) / 60;
  const hasCalendar = CALENDAR_KINDS.includes(by) && !calendarObstacle(context);
  const actions = [
    week.may_edit && button(room ? "Edit the room" : "Edit availability", edit, { sign: "edit" }),
    by === "group" && context.may("manage") && button("Split the group", () => splitGroup(context, { group: name })),
    hasCalendar && button("Calendar link", () => calendarLink(context, by, name), { sign: "calendar" }),
  ];
  const known = facts([
    ["Seats", room?.capacity && number(room.capacity)],
    ["Building", room?.building],
    ["Type", room?.type],
    ["Features", room?.features.join(", ")],
    ["Owner", room && (room.department || "Shared")],
    ["Teaching", `${number(Math.round(hours * 10) / 10)} hours a week`],
    [room ? "Closed" : "Unavailable", unavailable.map((time) => h("div", {}, when(time)))],
  ]);
  return [
    h(
      "section",
      {},
      h("div", {}, h("h3", {}, OWNER_TITLES[by]), h("h2", {}, name)),
      known,
      actions.some(Boolean) && h("div", "row", actions),
      context.may("schedule") && context.overview.owners.some((it) => it === by) && ruleLinks(by, name),
    ),
    week.meetings.length > 0 &&
      h("section", "wide-only", h("p", "quiet", "Choose a section in the grid to see its details.")),
  ];
}
