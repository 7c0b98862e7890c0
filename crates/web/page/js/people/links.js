// Handing out personal links, and taking them back.

import { call, save } from "../api.js";
import { personalAddress } from "../kit/addresses.js";
import { ask } from "../kit/controls.js";
import { offerToCopy } from "../kit/copy.js";
import { h } from "../kit/dom.js";
import { toast } from "../kit/feedback.js";
import { counted } from "../kit/words.js";
import { refresh } from "../route.js";

/** @typedef {{term: string, person: string, name?: string}} Whom With no name it is everyone of that kind. */

/** What a spreadsheet would run as a formula. */
const FORMULA = /^'*[=+\-@\t\r\n＝＋－＠]/;

/** @param {string} text */
function cell(text) {
  return `"${(FORMULA.test(text) ? `'${text}` : text).replaceAll('"', '""')}"`;
}

/** @param {Whom} whom */
export async function downloadLinks(whom) {
  const links = await call("GetPersonalLinks", whom);
  const rows = [[whom.person, "link"], ...links.map(({ name, secret }) => [name, personalAddress(secret)])];
  const text = rows.map((row) => `${row.map(cell).join(",")}\r\n`).join("");
  // Excel takes a file for UTF-8 only if it begins with this mark.
  save(new Blob(["\ufeff", text], { type: "text/csv" }), `${whom.term} ${whom.person} links.csv`);
  await refresh();
  toast(`Saved ${counted(links.length, "link")}. Send each person only their own.`);
}

/** @param {Whom} whom */
export async function showLink(whom) {
  const [{ name, secret }] = await call("GetPersonalLinks", whom);
  await refresh();
  offerToCopy(`Link of ${name}`, personalAddress(secret), "Send it to them alone. It needs no password.");
}

/** @param {Whom} whom */
export function revokeLinks(whom) {
  const title = whom.name ? `Revoke the link of ${whom.name}?` : `Revoke every ${whom.person}'s link?`;
  const warning = h(
    "p",
    {},
    "The page and the calendar stop working at once. Answers are kept, and you can make new links.",
  );
  ask(title, [warning], "Revoke", async () => {
    const count = await call("RevokePersonalLinks", whom);
    await refresh();
    toast(`Revoked ${counted(count, "link")}.`);
  });
}
