// The server keeps its history in the words of the command line. These are a scheduler's.

import { capital } from "../kit/words.js";

/** @type {[RegExp, string][]} */
const PHRASES = [
  [/^started run \S+/, "started solving"],
  [/^stopped run \S+/, "stopped solving"],
  [/ by run \S+$/, " by solving"],
  [/^(published|copied) present as/, "$1 the timetable as it stood as"],
  [/^(published|copied) published as/, "$1 the published timetable as"],
  [/\bdraft-(\d+)\b/g, "Draft $1"],
  [/\bpublication-(\d+)\b/g, "Publication $1"],
];

/** @type {Record<string, string | undefined>} */
const SETTINGS = {
  "term.first_date": "First day of term",
  "term.last_date": "Last day of term",
  "term.time_zone": "Time zone",
  "term.holidays": "Holidays",
};

/** @param {string} line Of the history. */
export function plainAction(line) {
  return capital(PHRASES.reduce((text, [phrase, words]) => text.replace(phrase, words), line));
}

/** @param {string} key */
function plainSetting(key) {
  const [group, ...rest] = key.replaceAll("_", " ").split(".");
  const subject = { weights: "Importance of", points: "Penalty for", term: "The term's" }[group] ?? "Reading of";
  return SETTINGS[key] ?? `${subject} ${rest.join(", ")}`;
}

/**
 * One way in which two versions differ.
 * @param {{kind: string, name: string, field: string, before: string, after: string}} difference
 */
export function plainDifference({ kind, name, field, before, after }) {
  const kept = kind === "file" && name.match(/^stored-(.*)\.csv$/)?.[1];
  const what =
    kind === "setting" ? plainSetting(name) : kept ? `Entered on this page: ${kept}` : `${capital(kind)} ${name}`;
  if (field === "exists") return { what, field: after === "yes" ? "added" : "removed", before: "", after: "" };
  // A file is compared by its digest, which tells a person nothing.
  if (kind === "file") return { what, field: "changed", before: "", after: "" };
  return { what, field, before, after };
}
