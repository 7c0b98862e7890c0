// Calls to the gateway. The token travels in a header and never in a cookie, so no other site can borrow it.

const TOKEN = "timeweave.token";

/** The gateway's refusal, or with status 0 its silence. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export function token() {
  return sessionStorage.getItem(TOKEN) ?? localStorage.getItem(TOKEN);
}

/**
 * @param {string | null} value
 * @param {boolean} [lasting] Whether it outlives the tab.
 */
export function setToken(value, lasting = false) {
  sessionStorage.removeItem(TOKEN);
  localStorage.removeItem(TOKEN);
  if (value) (lasting ? localStorage : sessionStorage).setItem(TOKEN, value);
}

/**
 * @param {string} name
 * @param {object | FormData} request
 * @param {AbortSignal} [signal]
 */
async function send(name, request, signal) {
  const headers = new Headers(request instanceof FormData ? {} : { "content-type": "application/json" });
  if (token()) headers.set("authorization", `Bearer ${token()}`);
  const body = request instanceof FormData ? request : JSON.stringify(request);
  const response = await fetch(`api/${name}`, { method: "POST", headers, body, signal }).catch((error) => {
    throw signal?.aborted
      ? error
      : new Refusal(0, "the server does not answer; check that it is running, and try again");
  });
  if (response.ok) return response;
  const isOurs = response.headers.get("content-type")?.startsWith("text/plain");
  throw new Refusal(
    response.status,
    isOurs ? await response.text() : `the server answered with status ${response.status}`,
  );
}

/**
 * @template {keyof import("./types.js").Answers} Name
 * @param {Name} name
 * @param {object | FormData} [request]
 * @param {AbortSignal} [signal]
 * @returns {Promise<import("./types.js").Answers[Name]>}
 */
export async function call(name, request = {}, signal = undefined) {
  return (await send(name, request, signal)).json();
}

/**
 * Where a run stands, now and after each change.
 * @param {string} id
 * @param {AbortSignal} signal
 * @returns {AsyncGenerator<import("./types.js").WatchedRun>}
 */
export async function* watchRun(id, signal) {
  const reader = (await send("WatchRun", { run_id: id }, signal)).body
    ?.pipeThrough(new TextDecoderStream())
    .getReader();
  let rest = "";
  for (let piece = await reader?.read(); piece && !piece.done; piece = await reader?.read()) {
    const lines = (rest + piece.value).split("\n");
    rest = lines.pop() ?? "";
    yield* lines.map((line) => JSON.parse(line));
  }
}

/**
 * Saves an answer as a file. A plain link could not carry the token.
 * @param {string} name
 * @param {object} request
 * @param {string} file
 */
export async function download(name, request, file) {
  save(await (await send(name, request)).blob(), file);
}

/**
 * @param {Blob} content
 * @param {string} file
 */
export function save(content, file) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(content);
  link.download = file;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
