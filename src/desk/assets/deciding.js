// Accepting, dismissing and rewording findings, the reviewer's own comments, and corrections of the reading.

/** The most that is quoted of a paragraph that was clicked. */
const QUOTED_WORDS = 10;

/** The selected finding: its key, or its index among the reviewer's comments. */
const selectedFinding = () => {
  const controls = review?.selected && all(review.selected, ".decide")[0];
  if (!controls) throw new Error("Choose a finding first. The key n goes to the next one.");
  const { key, comment, wording = "" } = controls.dataset;
  const message = all(closest(controls, ".item") ?? controls, ".message")[0]?.textContent ?? "";
  return { key: key ? JSON.parse(key) : undefined, comment: Number(comment), wording, message };
};

/**
 * @param {Decisions} decisions
 * @param {object} finding
 * @param {Omit<Decided, "finding">} [decided] nothing to undo the decision
 */
const enter = (decisions, finding, decided) => {
  const earlier = decisions.findings.find((own) => isSame(own.finding, finding));
  decisions.findings = decisions.findings.filter((own) => own !== earlier);
  if (decided) decisions.findings.push({ finding, wording: earlier?.wording, ...decided });
};

/**
 * Decides on a finding, and goes on to the next one that is open.
 * @param {object} finding
 * @param {Omit<Decided, "finding">} decided
 */
const settle = async (finding, decided) => {
  closeDialog();
  await decide((decisions) => enter(decisions, finding, decided));
  const next = undecidedItems()[0];
  review?.focus(next ?? review.selected);
  if (!next) tellDone("All findings are decided. Next: “Letter and record”.");
};

const undecidedItems = () => all(document, '.findings .item:has([data-state="not decided"])');

const accept = async () => {
  const { key } = selectedFinding();
  if (key) await settle(key, { decision: "accepted" });
};

const acceptAll = () =>
  decide((decisions) => {
    for (const item of undecidedItems()) enter(decisions, JSON.parse(nameOf(item) ?? ""), { decision: "accepted" });
  });

const dismiss = () => {
  const { key, message } = selectedFinding();
  if (!key) return;
  element("#dismiss .about").textContent = message;
  field("dismiss", "reason").value = "";
  showDialog("dismiss", () => settle(key, { decision: "dismissed", reason: typed("dismiss", "reason") }));
};

const reword = () => {
  const { key, comment, wording, message } = selectedFinding();
  if (!key) return editComment(shown().decisions.comments[comment] ?? {}, comment);
  element("#reword .about").textContent = message;
  field("reword", "wording").value = wording;
  field("reword", "wording").setSelectionRange(0, 0);
  showDialog("reword", () => settle(key, { decision: "accepted", wording: field("reword", "wording").value.trim() }));
};

const undo = async () => {
  const { key, comment } = selectedFinding();
  await decide((decisions) => (key ? enter(decisions, key) : decisions.comments.splice(comment, 1)));
  review?.focus(review.selected);
};

/**
 * The text of a field that may not be empty.
 * @param {string} dialog
 * @param {string} name
 */
const typed = (dialog, name) => {
  const text = field(dialog, name).value.trim();
  if (!text) throw new Error("Please write a few words.");
  return text;
};

/**
 * @param {Partial<OwnComment>} comment
 * @param {number} index
 */
const editComment = (comment, index = shown().decisions.comments.length) => {
  element("#comment .for-pages").hidden = all(document, ".page").length === 0;
  for (const name of /** @type {const} */ (["page", "quote", "text"])) {
    field("comment", name).value = String(comment[name] ?? "");
  }
  showDialog("comment", async () => {
    const [text, page] = [typed("comment", "text"), Number(field("comment", "page").value) || undefined];
    const point = page === comment.page ? comment.point : undefined;
    const written = { exhibit: comment.exhibit, text, page, point, quote: field("comment", "quote").value.trim() };
    closeDialog();
    await decide((decisions) => decisions.comments.splice(index, 1, written));
    review?.focus(review.items.find((item) => nameOf(item) === String(index)));
  });
};

/** From the keyboard, a comment is on the page that is in view, or on the words that are selected. */
const commentHere = () => {
  const middle = innerHeight / 2;
  const page = all(document, ".exhibit:first-child .page").find((own) => own.getBoundingClientRect().bottom > middle);
  editComment({ page: Number(page?.dataset.page) || undefined, quote: getSelection()?.toString().trim() });
};

/** @param {MouseEvent} click on a page, or on the text of a format without pages */
const commentAt = ({ target, clientX, clientY }) => {
  const [page, paper] = [closest(target, ".page"), closest(target, ".paper")];
  const exhibit = closest(target, ".exhibit + .exhibit")?.dataset.path;
  if (page && paper) {
    const box = paper.getBoundingClientRect();
    const point = [clientX - box.left, clientY - box.top].map((pixels) =>
      Math.round((pixels * Number(page.dataset.width)) / box.width),
    );
    editComment({ exhibit, page: Number(page.dataset.page), point });
  } else {
    const passage = closest(target, ".flow :is(p, h3, tr)");
    const parts = passage?.matches("tr") ? all(passage, "td") : [passage];
    const words = parts.flatMap((part) => part?.textContent?.match(/\S+/g) ?? []);
    editComment({ exhibit, quote: words.slice(0, QUOTED_WORDS).join(" ") });
  }
};

/** Each control of the dialog on the reading, with the correction that it stands for. */
const readingControls = () =>
  all(element("#reading"), "[data-column], [data-correction], [data-input]").map((node) => {
    const control = /** @type {HTMLInputElement} */ (node);
    const { column, correction } = control.dataset;
    const headings = JSON.parse(closest(control, "[data-headings]")?.dataset.headings ?? "[]");
    /** @type {Correction} */
    const subject = correction
      ? JSON.parse(correction)
      : column
        ? { kind: "column", headings, column: Number(column) }
        : { kind: "input", quantity: control.name };
    return { control, subject };
  });

/**
 * Whether a correction is about this column, table or input.
 * @param {Correction} correction
 * @param {Correction} subject
 */
const isAbout = (correction, subject) =>
  Object.entries(subject).every(([key, value]) => {
    const own = new Map(Object.entries(correction)).get(key);
    return isSame(own, value) || (key === "row" && own === undefined);
  });

const correctReading = () => {
  const { decisions } = shown();
  element("#tables").replaceChildren(one("template.tables", HTMLTemplateElement).content.cloneNode(true));
  const meanings = one("template.meanings", HTMLTemplateElement).content;
  const controls = readingControls().map(({ control, subject }) => {
    const made = decisions.corrections.find((correction) => isAbout(correction, subject));
    if (subject.kind === "column") control.append(meanings.cloneNode(true));
    if (subject.kind === "ignore-table") control.checked = made !== undefined;
    else if (subject.kind === "column") control.value = made ? `${made.quantity} ${made.unit ?? ""}` : "";
    else control.value = made?.value ?? "";
    const state = () => (subject.kind === "ignore-table" ? String(control.checked || "") : control.value.trim());
    return { subject, state, before: state() };
  });
  field("reading", "keep").checked = false;
  showDialog("reading", async () => {
    const changed = controls.filter(({ state, before }) => state() !== before);
    const made = changed.filter(({ state }) => state()).map(({ subject, state }) => correctionOf(subject, state()));
    const stays = (/** @type {Correction} */ own) => !changed.some(({ subject }) => isAbout(own, subject));
    const corrections = [...decisions.corrections.filter(stays), ...made];
    // Another report on the template has the same headings, but other rows.
    const forTemplate = (field("reading", "keep").checked ? corrections : [])
      .filter((own) => own.kind !== "input")
      .map(({ row: _, ...rest }) => rest);
    const templates = keptTemplates().filter((own) => stays(own) && !forTemplate.some((other) => isSame(own, other)));
    const isTemplate = (/** @type {Correction} */ own) => forTemplate.some((other) => isAbout(other, own));
    const next = [...corrections.filter((own) => !isTemplate(own)), ...forTemplate];
    await decide((own) => Object.assign(own, { corrections: next }), [...templates, ...forTemplate]);
    closeDialog();
    element(".panel").scrollTop = 0;
  });
  const page = review?.selected && closest(review.marksOf(review.selected)[0] ?? null, ".page")?.dataset.page;
  all(element("#tables"), `[open][data-page="${Number(page)}"]`)[0]?.scrollIntoView();
};

/**
 * @param {Correction} subject
 * @param {string} choice
 * @returns {Correction}
 */
const correctionOf = (subject, choice) => {
  if (subject.kind === "input") return { ...subject, value: choice };
  const [quantity, unit] = choice.split(" ");
  return subject.kind === "column" ? { ...subject, quantity, unit: unit || undefined } : subject;
};

/** @param {Correction} correction */
const removeCorrection = async (correction) => {
  const stays = (/** @type {Correction} */ own) => !isSame(own, correction);
  const remove = (/** @type {Decisions} */ own) => Object.assign(own, { corrections: own.corrections.filter(stays) });
  await decide(remove, keptTemplates().filter(stays));
  if (!shown().decisions.corrections.every(stays)) {
    throw new Error("This correction comes from the file rfaudit.toml. Remove it there, and start rfaudit again.");
  }
};
