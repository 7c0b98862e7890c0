// Who may sign in.

import { call } from "../api.js";
import { ask, button, field, menu } from "../kit/controls.js";
import { offerToCopy } from "../kit/copy.js";
import { h } from "../kit/dom.js";
import { badge, notice, quoting } from "../kit/feedback.js";
import { card } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { enumWord, moment } from "../kit/words.js";
import { refresh } from "../route.js";

/** @type {[string, string][]} */
const ROLES = [
  ["ACCESS_ROLE_DEPARTMENT", "Department: schedules its own sections"],
  ["ACCESS_ROLE_VIEWER", "Viewer: reads what is published"],
  ["ACCESS_ROLE_REGISTRAR", "Registrar: does everything"],
  ["ACCESS_ROLE_FEED", "Feed: sends enrolment events"],
];

function createToken() {
  const department = h("input", { name: "department", required: true });
  const departmentField = field("Department", department, "As the term spells it.");
  const role = menu(ROLES, ROLES[0][0], { name: "role" });
  role.addEventListener("change", () => {
    departmentField.hidden = department.disabled = role.value !== ROLES[0][0];
  });
  const name = field("Whose it is", h("input", { name: "name", required: true }), "The history shows this name.");
  ask("New token", [name, field("Role", role), departmentField], "Make it", async (value) => {
    const { secret, warnings } = await call("CreateToken", {
      name: value("name"),
      role: value("role"),
      department: value("department"),
    });
    await refresh();
    offerToCopy(`Token of ${value("name")}`, secret, [
      "Copy it now. It cannot be shown again.",
      ...warnings.map((text) => notice("warn", quoting(text))),
    ]);
  });
}

/** @param {import("../types.js").Token} token */
function revoke({ id, name }) {
  const warning = h("p", {}, "It stops working at once, and so do the calendar links that were made with it.");
  ask(`Revoke “${name}”?`, [warning], "Revoke", () => call("RevokeToken", { id }).then(refresh));
}

/** @param {import("../types.js").Token[]} tokens */
export function tokensCard(tokens) {
  const list = table(
    [...tokens].reverse(),
    [
      { title: "Name", value: (it) => it.name },
      { title: "Role", value: (it) => [enumWord(it.role), it.department].filter(Boolean).join(" ") },
      {
        title: "Made",
        kind: "quiet nowrap",
        cell: ({ created }) => created && `${moment(created.time)} · ${created.who}`,
      },
      {
        title: "",
        kind: "actions",
        cell: (it) => (it.revoked ? badge("plain", "Revoked") : button("Revoke", () => revoke(it), { kind: "danger" })),
      },
    ],
    10,
  );
  const none = h(
    "p",
    "inset quiet",
    "None yet. Give each department a token of its own, so that it can schedule its own sections.",
  );
  return card(
    "Tokens and calendar links",
    h("span", "push", button("New token", createToken, { sign: "plus" })),
    tokens.length ? list : none,
  );
}
