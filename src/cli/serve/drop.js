// Sends dropped files to the local server and shows the review page that comes back.
{
  /**
   * @template {HTMLElement} T
   * @param {string} id
   * @param {new () => T} kind
   * @returns {T}
   */
  const element = (id, kind) => {
    const found = document.getElementById(id);
    if (!(found instanceof kind)) throw new Error(`the page lacks #${id}`);
    return found;
  };

  const chooser = element("files", HTMLInputElement);
  const progress = element("progress", HTMLProgressElement);
  const stage = element("stage", HTMLElement);
  const problem = element("problem", HTMLElement);
  const save = element("save", HTMLAnchorElement);
  /** @type {XMLHttpRequest | undefined} */
  let request;

  /** @param {"start" | "busy" | "problem" | "result"} state */
  const show = (state) => {
    for (const id of ["busy", "problem", "result"]) element(id, HTMLElement).hidden = id !== state;
    element("start", HTMLElement).hidden = state === "result";
  };

  const reset = () => {
    request?.abort();
    document.querySelector("iframe")?.remove();
    URL.revokeObjectURL(save.href);
    show("start");
  };

  /** @param {string} message */
  const fail = (message) => {
    problem.textContent = message;
    show("problem");
  };

  /**
   * @param {string} page
   * @param {string} name
   */
  const display = (page, name) => {
    save.href = URL.createObjectURL(new Blob([page], { type: "text/html" }));
    save.download = `${name}.review.html`;
    const frame = Object.assign(document.createElement("iframe"), { title: "Review", src: save.href });
    frame.addEventListener("load", () => {
      frame.focus();
      if (frame.contentWindow) acceptDrops(frame.contentWindow);
    });
    show("result");
    element("result", HTMLElement).append(frame);
  };

  /** @param {File[]} files */
  const send = (files) => {
    const [first] = files;
    if (!first) return;
    reset();
    const heading = {
      files: files.map(({ name, size }) => ({ name, size })),
      password: element("password", HTMLInputElement).value,
      apart: !element("together", HTMLInputElement).checked,
    };
    const body = new Blob([`${JSON.stringify(heading)}\n`, ...files]);
    const { maxBytes, maxUpload } = document.body.dataset;
    if (body.size > Number(maxBytes)) {
      fail(`That is more than ${maxUpload}. Drop fewer files, or start rfaudit with a higher --max-upload.`);
      return;
    }
    const name = files.length > 1 ? `${files.length} files` : first.name;
    stage.textContent = `Reading ${name}…`;
    show("busy");
    const upload = new XMLHttpRequest();
    upload.upload.onprogress = ({ loaded, total }) => Object.assign(progress, { max: total, value: loaded });
    upload.upload.onload = () => {
      stage.textContent = `Auditing ${name}…`;
      progress.removeAttribute("value");
    };
    upload.onload = () => (upload.status === 200 ? display(upload.responseText, name) : fail(upload.responseText));
    upload.onerror = () =>
      fail("The files could not be sent. Is rfaudit serve still running? Drop files, not folders.");
    upload.open("POST", "review");
    upload.send(body);
    request = upload;
  };

  /** @param {Window} target */
  const acceptDrops = (target) => {
    target.addEventListener("dragover", (event) => {
      event.preventDefault();
      document.body.classList.add("dragging");
    });
    target.addEventListener("dragleave", () => document.body.classList.remove("dragging"));
    target.addEventListener("drop", (event) => {
      event.preventDefault();
      document.body.classList.remove("dragging");
      send([...(event.dataTransfer?.files ?? [])]);
    });
  };

  acceptDrops(window);
  chooser.addEventListener("change", () => {
    send([...(chooser.files ?? [])]);
    // Or choosing the same file again, after correcting it, would do nothing.
    chooser.value = "";
  });
  for (const id of ["again", "cancel"]) element(id, HTMLElement).addEventListener("click", reset);
}
