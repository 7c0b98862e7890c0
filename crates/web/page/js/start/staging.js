// The files that have been dropped and not yet made a term, with the user's corrections. They outlive a reload.

/**
 * @typedef {object} Staged
 * @property {File[]} files
 * @property {Record<string, string>} settings By key, as `--set` takes them.
 * @property {Record<string, string>} [dates] What has been typed for the term's dates, which may be half done.
 * @property {string} [term] The term whose files they are to replace.
 */

const SHELF = "staged";

/** @type {Staged | undefined} */
let staged;

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function settled(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/**
 * A browser that may not store anything still works, but forgets on a reload.
 * @param {(shelf: IDBObjectStore) => IDBRequest} use
 */
async function onShelf(use) {
  try {
    const opening = indexedDB.open("timeweave");
    opening.onupgradeneeded = () => opening.result.createObjectStore(SHELF);
    const database = await settled(opening);
    return await settled(use(database.transaction(SHELF, "readwrite").objectStore(SHELF))).finally(() =>
      database.close(),
    );
  } catch {
    return undefined;
  }
}

/** @returns {Promise<Staged>} */
export async function stagedFiles() {
  staged ??= await onShelf((shelf) => shelf.get(SHELF));
  return staged ?? { files: [], settings: {} };
}

/** @param {Staged} value */
export async function stage(value) {
  staged = value;
  await onShelf((shelf) => shelf.put(value, SHELF));
}

export function unstage() {
  return stage({ files: [], settings: {} });
}

/**
 * Adds files. One with the name of another takes its place, which is how a mended sheet comes back.
 * @param {File[]} added
 */
export async function addFiles(added) {
  // A browser refuses to read a file that has changed on the disk since it was chosen, so each is copied now.
  const copies = await Promise.all(added.map(async (file) => new File([await file.arrayBuffer()], file.name)));
  const before = await stagedFiles();
  const byName = new Map([...before.files, ...copies].map((file) => [file.name, file]));
  await stage({ ...before, files: [...byName.values()] });
}

/**
 * Changes settings. An empty value takes one back.
 * @param {Record<string, string>} changes
 */
export async function correct(changes) {
  const before = await stagedFiles();
  const entries = Object.entries({ ...before.settings, ...changes });
  await stage({ ...before, settings: Object.fromEntries(entries.filter(([, value]) => value)) });
}

/** @param {Staged} value */
export function asForm({ files, settings }) {
  const form = new FormData();
  for (const [key, value] of Object.entries(settings)) form.append("setting", JSON.stringify({ key, value }));
  for (const file of files) {
    // A name in the part's header would lose its quotation marks.
    form.append("name", file.name);
    form.append("file", file, "file");
  }
  return form;
}
