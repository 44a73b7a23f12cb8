// The pictures of a PDF's pages. They are drawn after the review is shown, those nearest to the view first.

const PNG = "data:image/png;base64,";
/** Each request opens the file again, and a decision may have to wait for it. */
const PAGES_AT_ONCE = 4;
/** @type {Map<string, HTMLElement>} Each outlives new audits of its report. A page that failed has a notice. */
const pictures = new Map();
/** @type {Promise<void>} Ends when every page of the review that is shown has its picture. */
let drawing = Promise.resolve();

const placePictures = () => {
  for (const empty of all(document, "#desk [data-picture]")) {
    const picture = pictures.get(empty.dataset.picture ?? "");
    if (picture) empty.replaceWith(Object.assign(picture, { alt: empty.getAttribute("alt") }));
  }
};

/** The pages without a picture. Those of an exhibit that is not open come last. */
const undrawnPages = () => {
  const distance = (/** @type {HTMLElement} */ page) => {
    const { top, bottom, height } = page.getBoundingClientRect();
    return height > 0 ? Math.abs((top + bottom - innerHeight) / 2) : Number.MAX_VALUE;
  };
  return all(document, "#desk [data-picture]")
    .sort((a, b) => distance(a) - distance(b))
    .map((empty) => (empty.dataset.picture ?? "").split(":"))
    .map(([hash, page]) => ({ hash, page: Number(page) }));
};

/** @param {number} most how many pages to draw with the first request */
const drawPages = async (most) => {
  const undrawn = undrawnPages();
  const hash = undrawn[0]?.hash;
  const exhibit = session?.cases[session.current]?.exhibits.find((own) => own.sha256 === hash);
  if (!session || !exhibit) return;
  const { files } = session.drop;
  const pages = undrawn.flatMap((own) => (own.hash === hash ? [own.page] : [])).slice(0, most);
  const own = files.filter((file) => file.name === exhibit.path);
  const answer = await ask({ ask: "draw", path: exhibit.path, pages }, own.length > 0 ? own : files).catch((error) => ({
    pictures: [],
    cause: error.message,
  }));
  for (const [index, page] of pages.entries()) {
    const png = answer.pictures[index];
    const notice = { className: "notice", textContent: `This page could not be drawn. ${answer.cause ?? ""}` };
    const picture = Object.assign(document.createElement(png ? "img" : "p"), png ? { src: `${PNG}${png}` } : notice);
    if (session?.drop.files === files) pictures.set(`${hash}:${page}`, picture);
  }
  placePictures();
  await drawPages(PAGES_AT_ONCE);
};

const startDrawing = () => {
  drawing = drawing.then(() => drawPages(1));
};

/** @returns {Promise<Record<string, string>>} each picture in Base64, by its name */
const allPictures = async () => {
  await drawing;
  const drawn = [...pictures].filter(([, picture]) => picture.hasAttribute("src"));
  return Object.fromEntries(
    drawn.map(([name, picture]) => [name, picture.getAttribute("src")?.slice(PNG.length) ?? ""]),
  );
};
