// The files that are open, and the review that is shown of them.

/** @type {(Audited & {drop: Drop, current: number, letter: string}) | undefined} */
let session;
/** @type {Review | undefined} */
let review;

/** The report that is shown. */
const shown = () => {
  const [own, decisions] = [session?.cases[session.current], session?.decisions[session.current]];
  if (!session || !own || !decisions) throw new Error("Open a report first.");
  return { session, own, decisions };
};

/**
 * @param {File[]} files reports, decisions files, or both
 * @param {boolean} apart
 */
const openFiles = async (files, apart) => {
  const { reports, given } = await sorted(files);
  if (reports.length === 0 && given.length === 0) return;
  const isFor = (/** @type {Drop} */ drop) => given.some((own) => drop.hashes.includes(own.sha256));
  const earlier = reports.length > 0 ? undefined : [session?.drop ?? [], await keptDrops()].flat().find(isFor);
  if (reports.length === 0 && !earlier) {
    throw new Error(`These decisions are for ${given[0]?.file}. Drop that report together with them.`);
  }
  const own = earlier ?? { files: reports, apart };
  const audited = await auditWithDecisions(own.files, own.apart, given);
  const [only, second] = audited.cases;
  if (!second && only?.audit.status === "unreadable") {
    await showStart();
    throw new Error(`${only.audit.path} cannot be read: ${only.audit.remarks.join("; ")}.`);
  }
  const hashes = audited.decisions.map((decisions) => decisions.sha256);
  const drop = { id: hashes.join(), files: own.files, apart: own.apart, hashes, when: Date.now() };
  session = { ...audited, drop, current: -1, letter: "" };
  audited.decisions.forEach(keepDecisions);
  await keepDrop(drop);
  await showReport(second ? -1 : 0);
  const foreign = given.find((decisions) => !hashes.includes(decisions.sha256));
  if (foreign) {
    throw new Error(
      `The decisions on ${foreign.file} were not used, because that is another file. ` +
        "To carry them over, choose it and them under “Compare with an earlier revision”.",
    );
  }
};

/** @param {number} index of the report, or -1 for the list of all */
const showReport = async (index) => {
  if (!session) return;
  session.current = index;
  history.replaceState({ id: session.drop.id, index }, "", location.pathname);
  review = undefined;
  if (index >= 0) {
    await redraw();
  } else {
    display(session.index);
    const home = Object.assign(document.createElement("button"), { className: "action", textContent: "‹ Other files" });
    home.dataset.do = "home";
    element("#desk .brand").after(home);
  }
};

/** @param {string} html written by the audit, which escapes all that comes from a report */
const display = (html) => {
  const desk = element("#desk");
  desk.innerHTML = html;
  desk.hidden = false;
  element("#start").hidden = true;
  const view = element("#desk .view");
  view.classList.add("current");
  document.title = `${view.dataset.title} · rfaudit`;
  return view;
};

/**
 * What a finding is known by from one drawing to the next.
 * @param {HTMLElement | undefined} item
 */
const nameOf = (item) => {
  const { key, comment } = (item && all(item, ".decide")[0]?.dataset) ?? {};
  return key ?? comment;
};

/** Draws the review with the decisions as they stand, and keeps the reviewer's place in it. */
const redraw = async () => {
  const { session, own, decisions } = shown();
  const answer = await ask({ ask: "show", case: own, decisions });
  session.decisions[session.current] = answer.decisions;
  session.letter = answer.letter;
  const before = review;
  const scrolled = all(document, ".scroller, .panel").map((box) => ({ top: box.scrollTop, left: box.scrollLeft }));
  const view = display(answer.review);
  placePictures();
  startDrawing();
  element("#desk .back").hidden = session.cases.length < 2;
  review = new Review(view);
  if (!before) return review.start();
  review.resume(before);
  for (const [index, box] of all(view, ".scroller, .panel").entries()) box.scrollTo(scrolled[index]);
  const name = nameOf(before.selected);
  if (name) review.select(review.items.find((item) => nameOf(item) === name));
};

/**
 * Changes the decisions. New corrections are kept only once the audit has taken them.
 * @param {(decisions: Decisions) => unknown} change
 * @param {Correction[]} templates
 */
const decide = async (change, templates = keptTemplates()) => {
  const { session, decisions } = shown();
  // Another tab may have decided more since this one last did.
  const next = structuredClone({ ...(keptDecisions(decisions.sha256) ?? decisions), date: today() });
  next.corrections = structuredClone(decisions.corrections);
  change(next);
  const forAll = session.decisions.map((own) => (own === decisions ? next : own));
  if (!isSame(next.corrections, decisions.corrections)) {
    const { cases, index } = await audit(session.drop.files, session.drop.apart, forAll, templates);
    Object.assign(session, { cases, index });
    session.current = Math.min(session.current, cases.length - 1);
  }
  session.decisions = forAll;
  keepDecisions(next);
  keep("templates", templates);
  await redraw();
};

/**
 * Whether two values of the interface are equal, whatever the order of their keys.
 * @param {unknown} a
 * @param {unknown} b
 * @returns {boolean}
 */
const isSame = (a, b) => {
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return a === b;
  const [left, right] = [new Map(Object.entries(a)), new Map(Object.entries(b))];
  return [...left.keys(), ...right.keys()].every((key) => isSame(left.get(key), right.get(key)));
};

const showStart = async () => {
  session = review = undefined;
  pictures.clear();
  history.replaceState(null, "", location.pathname);
  document.title = "rfaudit";
  element("#desk").replaceChildren();
  element("#desk").hidden = true;
  element("#start").hidden = false;
  const drops = await keptDrops();
  element("#kept").hidden = drops.length === 0 && keptTemplates().length === 0;
  element("#kept-list").replaceChildren(...drops.map(keptRow));
  one("#files", HTMLInputElement).focus();
};

/** @param {Drop} drop */
const keptRow = (drop) => {
  const button = (
    /** @type {string} */ textContent,
    /** @type {string} */ className,
    /** @type {() => unknown} */ action,
  ) => Object.assign(document.createElement("button"), { textContent, className, onclick: () => perform(action) });
  const name = `${drop.files[0]?.name}${drop.files.length > 1 ? ` and ${drop.files.length - 1} more` : ""}`;
  const row = document.createElement("li");
  row.append(
    button(name, "reopen", () => openFiles(drop.files, drop.apart)),
    Object.assign(document.createElement("small"), { textContent: new Date(drop.when).toLocaleDateString() }),
    button("Delete", "action", () => forgetDrop(drop).then(showStart)),
  );
  return row;
};

/** Opens what the program was started with or, after a reload, what was open. */
const resume = async () => {
  const before = history.state;
  const opened = await platform.openedFiles();
  const drop = (await keptDrops()).find((own) => own.id === before?.id);
  await showStart();
  if (opened.length > 0) await openFiles(opened, false);
  else if (drop) {
    // If the program is not running, the next reload must find the review again.
    history.replaceState(before, "");
    await openFiles(drop.files, drop.apart);
    if (session?.current !== before.index) await showReport(before.index);
  }
};
