// Ties the buttons, the keys and dropped files to what they do.

/** @type {Record<string, (button?: HTMLElement) => unknown>} */
const ACTIONS = {
  accept,
  dismiss,
  reword,
  undo,
  "accept-all": async () => {
    await acceptAll();
    showLetterText();
    element('#letter [data-do="copy-letter"]').focus();
  },
  comment: commentHere,
  reading: correctReading,
  uncorrect: (button) => removeCorrection(JSON.parse(button?.dataset.correction ?? "")),
  compare: () => element("#earlier-files").click(),
  calculator: showCalculator,
  letter: showLetter,
  "copy-letter": copyLetter,
  export: (button) => download(button?.dataset.what ?? ""),
  save: () => download("decisions"),
  home: showStart,
  close: closeDialog,
  "forget-all": () => showDialog("forget", () => forgetAll().then(closeDialog).then(showStart)),
};

/** @type {Record<string, string>} */
const KEYS = {
  a: "accept",
  d: "dismiss",
  r: "reword",
  u: "undo",
  c: "comment",
  t: "reading",
  v: "compare",
  x: "calculator",
  s: "save",
  l: "letter",
  o: "home",
};

/** @param {boolean} on whether the next click on the report places a comment */
const setPlacing = (on) => {
  document.body.classList.toggle("placing", on);
  if (on) tellDone("Click the place in the report that your comment is about.");
  else element("#done").replaceChildren();
};

/** @param {MouseEvent} event */
const click = (event) => {
  const button = closest(event.target, "[data-do]");
  const link = closest(event.target, '#desk a[href^="#"]');
  if (document.body.matches(".placing")) {
    setPlacing(false);
    if (closest(event.target, ".scroller")) {
      event.stopPropagation();
      return perform(() => commentAt(event));
    }
  }
  // A button that is pressed by key counts no clicks.
  if (button?.dataset.do === "comment" && event.detail > 0) setPlacing(true);
  else if (button) perform(() => ACTIONS[button.dataset.do ?? ""]?.(button));
  else if (link) {
    event.preventDefault();
    perform(() => showReport(Number(link.getAttribute("href")?.split("-")[1]) - 1));
  }
};

/** @param {KeyboardEvent} event */
const press = (event) => {
  if (openDialog()) {
    const isConfirming = event.key === "Enter" && (event.ctrlKey || event.metaKey);
    if (isConfirming) openDialog()?.querySelector("form")?.requestSubmit();
    return;
  }
  if (event.key === "Escape" && document.body.matches(".placing")) return setPlacing(false);
  const isFree = review && !closest(event.target, "input[type=search]");
  const action = isFree && !(event.ctrlKey || event.metaKey || event.altKey) && ACTIONS[KEYS[event.key] ?? ""];
  if (!action) return review?.press(event);
  event.preventDefault();
  if (!event.repeat) perform(action);
};

/** @param {File[]} files */
const openDropped = (files) => openFiles(files, !one("#together", HTMLInputElement).checked);

addEventListener("click", click, { capture: true });
addEventListener("keydown", press);
addEventListener("submit", (event) => {
  event.preventDefault();
  const form = event.target;
  if (form instanceof HTMLFormElement) perform(() => openDialog() && confirmDialog?.(form));
});
addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
});
addEventListener("dragleave", () => document.body.classList.remove("dragging"));
addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  const files = [...(event.dataTransfer?.files ?? [])];
  if (files.length > 0) closeDialog();
  perform(() => openDropped(files));
});
addEventListener("beforeprint", () => review?.beforePrint());
addEventListener("afterprint", () => review?.afterPrint());
for (const [id, use] of Object.entries({ files: openDropped, "earlier-files": compare })) {
  const chooser = one(`#${id}`, HTMLInputElement);
  chooser.addEventListener("change", () => {
    const files = [...(chooser.files ?? [])];
    // Or choosing the same file again, after correcting it, would do nothing.
    chooser.value = "";
    perform(() => use(files));
  });
}
element("#letter").addEventListener("change", () => perform(enterNames));
element("#cancel").addEventListener("click", () => running?.abort());
element("#problem").addEventListener("click", () => perform(() => {}));
perform(resume);
