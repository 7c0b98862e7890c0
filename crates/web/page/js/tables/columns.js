// The plain tables and their columns, in a scheduler's words.

import { capital } from "../kit/words.js";
import { alike } from "../start/corrections.js";

/** @typedef {[label: string, hint?: string, otherNames?: string]} Words */
/**
 * @typedef {object} Kind
 * @property {string} title
 * @property {string} about
 * @property {string[]} first The columns that a new table has.
 * @property {string[]} more Those that can be added.
 * @property {Record<string, Words>} [words] Where they are not the usual ones.
 */

/** @type {Record<string, Words>} */
const WORDS = {
  course: ["Course", "Its code, such as BIO 101", "coursecode code module subject class"],
  title: ["Title", "Optional", "coursetitle coursename name"],
  section: ["Section", "Optional: BIO 101-A"],
  component: ["Kind", "Lecture, lab and so on", "type"],
  instructor: ["Instructor", "Several: Lee; Roy", "teacher lecturer professor instructors teachers staff"],
  size: ["Students", "Seats needed", "enrolment enrollment enrolled seats"],
  limit: ["Limit", "The most it enrols"],
  meetings: ["Meetings a week", "Such as 2", "timesaweek timesperweek meetingsperweek daysaweek perweek"],
  minutes: ["Minutes each", "Such as 75", "length duration"],
  hours: ["Hours a week", "3, or split as 2+1", "hoursperweek"],
  group: ["Group", "Who takes it: Year 1", "groups cohort"],
  days: ["Days", "Mon Wed, or MW", "day"],
  start: ["Starts", "09:00", "starttime from"],
  end: ["Ends", "10:15", "endtime to until"],
  room: ["Room", "Its name", "roomname classroom"],
  fixed: ["Fixed", "time, room or yes"],
  parent: ["Goes with", "Its lecture's section"],
  room_type: ["Type of room", "Such as lab"],
  features: ["Room needs", "projector; sink", "equipment"],
  rooms: ["Only these rooms", "Rooms or buildings"],
  room_count: ["Rooms at once", "If more than 1"],
  cross_list: ["Meets with", "Another section"],
  first_date: ["First day", "2026-10-19"],
  last_date: ["Last day", "2026-12-11"],
  weeks: ["Weeks", "odd, even or 1-7"],
  capacity: ["Seats", "Such as 40", "size"],
  building: ["Building", "Optional"],
  part_of: ["Part of", "A hall that divides"],
  changeover: ["Changeover", "Minutes between uses"],
  reserved: ["Reserved", "yes: for its department"],
  preferred_days: ["Likes these days", "Mon Wed, or MW"],
  preferred_start: ["Likes to start from", "09:00"],
  preferred_end: ["Likes to end by", "16:00"],
  wants: ["Wants", "back to back; same days"],
  students: ["Students", "How many", "size"],
  parts: ["Split into", "2, or sizes as 20; 15"],
};

/**
 * In the order of their tabs.
 * @type {Record<string, Kind>}
 */
export const KINDS = {
  sections: {
    title: "Courses",
    about:
      "A row for each class to be timetabled. A course with a lab, or with parallel sections, has a row for each. Times and rooms are found for you.",
    first: ["course", "title", "instructor", "size", "meetings", "minutes", "group", "component", "section"],
    more: "department room_type features hours days start end room fixed first_date last_date weeks limit parent cross_list rooms room_count".split(
      " ",
    ),
  },
  rooms: {
    title: "Rooms",
    about:
      "Where classes can meet. While this is empty, there are only the rooms that Courses names, and with none only times are found.",
    first: ["room", "capacity", "building", "type", "features"],
    more: ["department", "reserved", "part_of", "changeover"],
    words: {
      room: ["Room", "Such as Elm 101", "name roomname classroom"],
      type: ["Type", "Such as lab", "roomtype"],
      features: ["Has", "projector; sink", "equipment"],
    },
  },
  instructors: {
    title: "Instructors",
    about: "What instructors would like. Whoever is named under Courses teaches, with or without a row here.",
    first: ["instructor", "preferred_days", "preferred_start", "preferred_end"],
    more: ["building", "wants", "features"],
    words: { instructor: ["Instructor", "As under Courses", "name teacher"], building: ["Office in", "A building"] },
  },
  groups: {
    title: "Groups",
    about:
      "Students who take the same courses, which are then kept apart. List the courses here, or name the group under Courses.",
    first: ["group", "students", "course"],
    more: ["section", "parts", "features"],
    words: {
      group: ["Group", "Such as Year 1", "name cohort"],
      course: ["Courses", "BIO 101; CHEM 110"],
      section: ["Sections", "Those that it is given"],
    },
  },
  patterns: {
    title: "Teaching times",
    about:
      "The times at which classes may meet. While this is empty, a class with no time yet may meet on weekdays from 08:00 to 18:00: twice a week on Mon Wed or Tue Thu, three times on Mon Wed Fri.",
    first: ["days", "start", "end"],
    more: [],
  },
  unavailable: {
    title: "Unavailable",
    about: "When an instructor cannot teach, or a room is closed. A row that names nobody holds for every class.",
    first: ["instructor", "room", "days", "start", "end"],
    more: ["section", "course", "group", "department", "first_date", "last_date", "weeks"],
    words: { start: ["From", "Empty: all day", "starttime"], end: ["Until", "Empty: all day", "endtime to"] },
  },
};

/**
 * A table that is shown only if the term has one.
 * @param {string} table
 * @returns {Kind}
 */
export function kindOf(table) {
  return KINDS[table] ?? { title: capital(table), about: "", first: [], more: [] };
}

/**
 * @param {string} table
 * @param {string} name A plain one.
 * @returns {Words}
 */
export function wordsFor(table, name) {
  return (table in KINDS && (KINDS[table].words?.[name] ?? WORDS[name])) || [capital(name.replaceAll("_", " "))];
}

/**
 * The plain name of the column that a pasted heading stands for.
 * @param {string} table
 * @param {string} heading
 */
export function columnNamed(table, heading) {
  const { first, more } = kindOf(table);
  return [...first, ...more].find((name) => {
    const [label, , others] = wordsFor(table, name);
    return [name, label, ...(others?.split(" ") ?? [])].some((it) => alike(it) === alike(heading));
  });
}
