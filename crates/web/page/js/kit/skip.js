// The link past the bars at the top.

import { part } from "./dom.js";

/** Following it as a link would replace the address, which says where the user is. */
export function enableSkipLink() {
  part("skip").addEventListener("click", (event) => {
    event.preventDefault();
    part("view").focus();
  });
}
