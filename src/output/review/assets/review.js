// Selection, filters and keys for one review. The page is complete without it: Rust writes all content.

const ZOOMS = [0.5, 0.67, 0.8, 1, 1.25, 1.5, 2, 3];

/**
 * @param {ParentNode} root
 * @param {string} selector
 * @returns {HTMLElement[]}
 */
const all = (root, selector) => [...root.querySelectorAll(selector)].filter((node) => node instanceof HTMLElement);

/**
 * @param {EventTarget | null} node
 * @param {string} selector
 * @returns {HTMLElement | null}
 */
const closest = (node, selector) => (node instanceof Element ? node.closest(selector) : null);

/** One report's review. Its items are the findings, comparisons and values in the panel. */
class Review {
  /** @param {HTMLElement} root */
  constructor(root) {
    this.root = root;
    this.items = all(root, ".item");
    this.search = /** @type {HTMLInputElement} */ (root.querySelector("input[type=search]"));
    /** @type {HTMLElement | undefined} */
    this.selected = undefined;
    this.zoomStep = ZOOMS.indexOf(1);
    root.addEventListener("click", (event) => this.click(event.target));
    root.addEventListener("input", () => this.filter());
  }

  /** Opens on the first finding or, without one, on the results. The compliance answer stays in view. */
  start() {
    this.filter();
    const first = all(this.root, ".findings .item")[0];
    if (first) this.select(first);
    else reveal(all(this.root, `.mark[data-mark="${Number(this.root.dataset.start)}"]`));
    all(this.root, ".panel")[0]?.scrollTo(0, 0);
  }

  /**
   * Takes over the zoom and the filters of an earlier drawing of the same review.
   * @param {Review} earlier
   */
  resume(earlier) {
    this.zoom(earlier.zoomStep - this.zoomStep);
    this.search.value = earlier.search.value;
    for (const off of all(earlier.root, ".filter input:not(:checked)")) {
      this.root.querySelector(`.filter input[value="${off.getAttribute("value")}"]`)?.removeAttribute("checked");
    }
    this.filter();
  }

  /** A printed record shows every mark and favours none. */
  beforePrint() {
    this.clear();
    for (const mark of all(this.root, ".mark.filtered")) mark.classList.remove("filtered");
  }

  afterPrint() {
    this.filter();
    this.select(this.selected);
  }

  /**
   * The marks on the report that an element of the panel points at.
   * @param {HTMLElement} element
   */
  marksOf(element) {
    return all(this.root, `.mark[data-mark="${Number(element.dataset.target)}"]`);
  }

  /** @param {EventTarget | null} target */
  click(target) {
    const control = closest(target, "button, .mark, .badge");
    if (!control || control.dataset.do) return;
    const { mark, zoom, copy } = control.dataset;
    if (zoom) this.zoom(Number(zoom));
    else if (copy) copyText(control, copy);
    else if (control.matches(".related")) this.pointOut(this.marksOf(control));
    else if (control.matches(".head")) this.toggle(closest(control, ".item") ?? undefined);
    else this.selectAt(mark ?? control.dataset.target);
  }

  /** @param {HTMLElement[]} marks */
  pointOut(marks) {
    for (const mark of all(this.root, ".pointed")) mark.classList.remove("pointed");
    for (const mark of marks) mark.classList.add("pointed");
    reveal(marks);
  }

  /** @param {HTMLElement | undefined} item */
  toggle(item) {
    this.select(item === this.selected ? undefined : item);
  }

  /**
   * Selects what stands at a mark. Choosing it again moves on to the next item there.
   * @param {string | undefined} mark
   */
  selectAt(mark) {
    const here = this.items.filter((item) => item.dataset.target === mark && !item.matches(".filtered"));
    this.select(here[(this.placeAmong(here) + 1) % here.length]);
  }

  /** @param {HTMLElement | undefined} item */
  select(item) {
    this.clear();
    this.selected = item;
    if (!item) return;
    item.classList.add("selected");
    item.querySelector(".head")?.setAttribute("aria-expanded", "true");
    const involved = all(item, ".related").flatMap((related) => this.marksOf(related));
    const own = this.marksOf(item);
    for (const mark of involved) mark.classList.toggle("involved", !own.includes(mark));
    for (const mark of own) mark.classList.add("selected");
    // In a submission, the other exhibit opens beside the exposure report.
    const elsewhere = [...own, ...involved].find((mark) => closest(mark, ".exhibit + .exhibit"));
    if (elsewhere) reveal([elsewhere]);
    reveal(own);
    item.scrollIntoView({ block: "nearest" });
  }

  /**
   * The index of the selected item, or -1.
   * @param {HTMLElement[]} items
   */
  placeAmong(items) {
    return this.selected ? items.indexOf(this.selected) : -1;
  }

  clear() {
    this.selected?.querySelector(".head")?.setAttribute("aria-expanded", "false");
    for (const element of all(this.root, ".selected, .involved, .beside, .pointed")) {
      element.classList.remove("selected", "involved", "beside", "pointed");
    }
  }

  filter() {
    const off = new Set(all(this.root, ".filter input:not(:checked)").map((box) => box.getAttribute("value")));
    const words = this.search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const shown = new Set();
    for (const item of this.items) {
      const text = words.length > 0 ? (item.textContent ?? "").toLowerCase() : "";
      const fits = !off.has(item.dataset.kind ?? "") && words.every((word) => text.includes(word));
      item.classList.toggle("filtered", !fits);
      if (fits) shown.add(item.dataset.target);
    }
    for (const mark of all(this.root, ".mark:not(.input)")) {
      mark.classList.toggle("filtered", !shown.has(mark.dataset.mark));
    }
    if (this.selected?.matches(".filtered")) this.select(undefined);
  }

  /**
   * @param {number} step 1 or -1
   * @param {string} among a selector
   */
  move(step, among) {
    const items = this.items.filter((item) => item.matches(`${among}:not(.filtered)`));
    const at = this.placeAmong(items);
    const next = items.at(at < 0 ? Math.min(step, 0) : (at + step) % items.length);
    this.focus(next);
  }

  /** @param {HTMLElement | undefined} item */
  focus(item) {
    this.select(item);
    if (item) all(item, ".head")[0]?.focus({ preventScroll: true });
  }

  /** @param {number} step */
  zoom(step) {
    this.zoomStep = Math.min(Math.max(this.zoomStep + step, 0), ZOOMS.length - 1);
    this.root.style.setProperty("--zoom", String(ZOOMS[this.zoomStep]));
    if (this.selected) reveal(this.marksOf(this.selected));
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.target === this.search) {
      if (event.key === "Escape" || event.key === "Enter") this.search.blur();
      return;
    }
    // Over the pages, the arrow keys scroll as usual.
    const arrows = closest(event.target, ".scroller") ? {} : { ArrowDown: "j", ArrowUp: "k" };
    /** @type {Record<string, string | undefined>} */
    const aliases = { "=": "+", ...arrows };
    /** @type {Record<string, () => void>} */
    const actions = {
      j: () => this.move(1, ".item"),
      k: () => this.move(-1, ".item"),
      n: () => this.move(1, ".findings .item"),
      p: () => this.move(-1, ".findings .item"),
      "/": () => this.search.focus(),
      "+": () => this.zoom(1),
      "-": () => this.zoom(-1),
      Escape: () => this.select(undefined),
    };
    const action = actions[aliases[event.key] ?? event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }
}

/**
 * Opens the exhibit of the first mark, and scrolls to the mark unless it is in view.
 * @param {HTMLElement[]} marks
 */
const reveal = ([mark]) => {
  const scroller = closest(mark ?? null, ".scroller");
  if (!mark || !scroller) return;
  const other = closest(mark, ".exhibit + .exhibit");
  for (const exhibit of other?.parentElement?.children ?? []) exhibit.classList.toggle("beside", exhibit === other);
  const [box, frame] = [mark.getBoundingClientRect(), scroller.getBoundingClientRect()];
  if (box.top < frame.top + 40 || box.bottom > frame.bottom - 40) {
    scroller.scrollTop += box.top - frame.top - frame.height / 2;
  }
  if (box.left < frame.left || box.right > frame.right - 20) {
    scroller.scrollLeft += box.left - frame.left - frame.width / 2;
  }
};

/**
 * @param {HTMLElement} button
 * @param {string} text
 */
const copyText = async (button, text) => {
  try {
    await navigator.clipboard.writeText(text);
    button.textContent = "Copied";
  } catch {
    button.textContent = "The browser does not allow copying here";
  }
  setTimeout(() => button.replaceChildren("Copy as comment"), 2000);
};

document.documentElement.classList.add("scripted");
