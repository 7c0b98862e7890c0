// Every view, in the order of its tab.

import { dayView } from "../day/view.js";
import { peopleView } from "../people/view.js";
import { rulesView } from "../rules/view.js";
import { solveView } from "../solve/view.js";
import { filesView } from "../start/files.js";
import { termsView } from "../start/terms.js";
import { tablesView } from "../tables/view.js";
import { weekView } from "../week/view.js";
import { bookletView } from "./booklet.js";
import { compareView } from "./compare.js";
import { departmentsView } from "./departments.js";
import { historyView } from "./history.js";
import { operationsView } from "./operations.js";
import { overviewView } from "./overview.js";
import { problemsView } from "./problems.js";
import { publishView } from "./publish.js";
import { roomsView } from "./rooms.js";
import { sectionsView } from "./sections.js";
import { shareView } from "./share.js";
import { whatIfView } from "./what-if.js";

/**
 * @template Given
 * @typedef {object} View
 * @property {string} name In the address.
 * @property {string} title
 * @property {(given: Given) => Promise<HTMLElement> | HTMLElement} draw The element is sent `shown` once it is.
 * @property {import("../types.js").Permission} [needs]
 * @property {boolean} [startsGroup]
 */

/** @type {View<import("../context.js").Visit>[]} */
export const GENERAL_VIEWS = [
  { name: "terms", title: "Terms", draw: termsView },
  { name: "type", title: "Tables", draw: tablesView, needs: "manage" },
  { name: "files", title: "Check the files", draw: filesView, needs: "manage" },
  { name: "operations", title: "Operations", draw: operationsView, needs: "manage" },
];

/** @type {View<import("../context.js").Context>[]} */
export const TERM_VIEWS = [
  { name: "overview", title: "Overview", draw: overviewView, needs: "schedule" },
  { name: "tables", title: "Tables", draw: tablesView, needs: "manage" },
  { name: "week", title: "Week", draw: weekView },
  { name: "day", title: "Day", draw: dayView },
  { name: "sections", title: "Sections", draw: sectionsView },
  { name: "rooms", title: "Rooms", draw: roomsView },
  { name: "departments", title: "Departments", draw: departmentsView, needs: "schedule" },
  { name: "rules", title: "Rules", draw: rulesView, needs: "schedule" },
  { name: "problems", title: "Problems", draw: problemsView, needs: "schedule" },
  { name: "solve", title: "Solve", draw: solveView, needs: "schedule", startsGroup: true },
  { name: "what-if", title: "What if", draw: whatIfView, needs: "schedule" },
  { name: "compare", title: "Compare", draw: compareView, needs: "schedule" },
  { name: "publish", title: "Publish", draw: publishView, needs: "schedule" },
  { name: "share", title: "Download", draw: shareView, startsGroup: true },
  { name: "booklet", title: "Print", draw: bookletView },
  { name: "people", title: "People", draw: peopleView, needs: "schedule" },
  { name: "history", title: "History", draw: historyView, needs: "schedule" },
];

/**
 * @param {{needs?: import("../types.js").Permission}} view
 * @param {import("../context.js").Visit} visit
 */
export function isOffered(view, visit) {
  return !view.needs || visit.may(view.needs);
}
