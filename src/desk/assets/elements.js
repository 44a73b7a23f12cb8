// Finding the page's elements, and telling the reviewer what happens.

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} kind
 * @returns {T}
 */
const one = (selector, kind) => {
  const found = document.querySelector(selector);
  if (!(found instanceof kind)) throw new Error(`the page lacks ${selector}`);
  return found;
};

/** @param {string} selector */
const element = (selector) => one(selector, HTMLElement);

/**
 * A field of a dialog.
 * @param {string} dialog
 * @param {string} name
 */
const field = (dialog, name) => /** @type {HTMLInputElement} */ (element(`#${dialog} [name="${name}"]`));

const openDialog = () => all(document, "dialog[open]").find((dialog) => dialog instanceof HTMLDialogElement);

/** @type {((form: HTMLFormElement) => Promise<unknown>) | undefined} What confirming the open dialog does. */
let confirmDialog;

/**
 * @param {string} id
 * @param {typeof confirmDialog} [confirm]
 */
const showDialog = (id, confirm) => {
  confirmDialog = confirm;
  element(`#${id} .refusal`).hidden = true;
  one(`#${id}`, HTMLDialogElement).showModal();
};

const closeDialog = () => openDialog()?.close();

/** @param {string} message */
const tellProblem = (message) => {
  const dialog = openDialog();
  const place = element(dialog ? `#${dialog.id} .refusal` : "#problem");
  place.textContent = message;
  place.hidden = false;
};

/** @param {string} message */
const tellDone = (message) => {
  const done = element("#done");
  // An open dialog covers everything outside it.
  (openDialog() ?? document.body).append(done);
  done.replaceChildren(Object.assign(document.createElement("span"), { textContent: message }));
};

/** @type {Promise<unknown>} */
let queue = Promise.resolve();

/**
 * Runs actions one after the other, so that a quick second key acts on what the first has left.
 * @param {() => unknown} action
 */
const perform = (action) => {
  const last = queue.then(async () => {
    for (const problem of all(document, "#problem, .refusal")) problem.hidden = true;
    try {
      await action();
    } catch (error) {
      if (error instanceof Error && error.name !== "AbortError") tellProblem(error.message);
    }
    if (queue === last) document.body.removeAttribute("aria-busy");
  });
  document.body.setAttribute("aria-busy", "true");
  queue = last;
};

/**
 * @param {number} count
 * @param {string} noun
 */
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
