// Which report a finished review page shows. The desk has its own way.
{
  /** @type {Map<HTMLElement, Review>} */
  const reviews = new Map();
  /** @type {Review | undefined} */
  let current;

  /** Shows the report that the address names, or else the index, which comes last. */
  const route = () => {
    const views = all(document, ".view");
    const shown = views.find((view) => `#${view.id}` === location.hash) ?? views.at(-1);
    if (!shown) return;
    for (const view of views) view.classList.toggle("current", view === shown);
    document.title = `${shown.dataset.title} · rfaudit`;
    current = reviews.get(shown);
    if (current || !shown.matches(".report")) return;
    current = new Review(shown);
    current.start();
    reviews.set(shown, current);
  };

  addEventListener("DOMContentLoaded", route);
  addEventListener("hashchange", route);
  addEventListener("keydown", (event) => current?.press(event));
  addEventListener("beforeprint", () => current?.beforePrint());
  addEventListener("afterprint", () => current?.afterPrint());
}
