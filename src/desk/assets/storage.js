// What the browser keeps: decisions by the hash of their report, template corrections, and the dropped files.

/** @typedef {{id: string, files: File[], apart: boolean, hashes: string[], when: number}} Drop */

/**
 * Written at once, so a tab that dies loses nothing. A browser that refuses storage still allows a review.
 * @param {string} key
 * @param {unknown} value
 */
const keep = (key, value) => {
  try {
    localStorage.setItem(`rfaudit.${key}`, JSON.stringify(value));
  } catch {
    tellProblem("The browser does not keep your decisions. Use “Save decisions” before you close this page.");
  }
};

/** @param {string} key */
const kept = (key) => {
  try {
    return JSON.parse(localStorage.getItem(`rfaudit.${key}`) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
};

/** @returns {Correction[]} */
const keptTemplates = () => kept("templates") ?? [];

/**
 * @param {string} hash
 * @returns {Decisions | undefined}
 */
const keptDecisions = (hash) => kept(`decisions.${hash}`);

/** @param {Decisions} decisions */
const keepDecisions = (decisions) => keep(`decisions.${decisions.sha256}`, decisions);

/**
 * @template T
 * @param {(store: IDBObjectStore) => IDBRequest<T>} use
 * @returns {Promise<T>}
 */
const withDrops = (use) =>
  new Promise((resolve, reject) => {
    const opening = indexedDB.open("rfaudit", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore("drops", { keyPath: "id" });
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("drops", "readwrite");
      const request = use(transaction.objectStore("drops"));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
      opening.result.close();
    };
  });

/** @returns {Promise<Drop[]>} The latest first. */
const keptDrops = async () => {
  const drops = await withDrops((store) => store.getAll()).catch(() => []);
  return drops.sort((a, b) => b.when - a.when);
};

/** @param {Drop} drop */
const keepDrop = (drop) =>
  withDrops((store) => store.put(drop)).catch(() =>
    tellProblem("The browser does not keep these files. After a reload, drop them again."),
  );

/** @param {Drop} drop */
const forgetDrop = async (drop) => {
  await withDrops((store) => store.delete(drop.id));
  const needed = (await keptDrops()).flatMap((other) => other.hashes);
  for (const hash of drop.hashes.filter((own) => !needed.includes(own))) {
    localStorage.removeItem(`rfaudit.decisions.${hash}`);
  }
};

const forgetAll = async () => {
  await withDrops((store) => store.clear());
  for (const key of Object.keys(localStorage).filter((own) => own.startsWith("rfaudit."))) localStorage.removeItem(key);
};
