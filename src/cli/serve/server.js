// How the desk reaches the audit when `rfaudit serve` runs it.

/** @type {Platform} */
const platform = {
  async send(body, signal) {
    const response = await fetch("desk", { method: "POST", body, signal }).catch((error) => {
      if (signal?.aborted) throw error;
      throw new Error("rfaudit does not answer. Start it again, then reload this page. Your decisions are kept.");
    });
    if (!response.ok) throw new Error(await response.text());
    return response.json();
  },

  async openedFiles() {
    const ticket = new URLSearchParams(location.hash.slice(1)).get("open");
    if (!ticket) return [];
    history.replaceState(null, "", location.pathname);
    const response = await fetch("opened", { method: "POST", body: ticket });
    if (!response.ok) throw new Error(await response.text());
    const bytes = new Uint8Array(await response.arrayBuffer());
    let end = bytes.indexOf(10) + 1;
    /** @type {{files: {name: string, size: number}[]}} */
    const { files } = JSON.parse(new TextDecoder().decode(bytes.subarray(0, end)));
    return files.map(({ name, size }) => {
      end += size;
      return new File([bytes.subarray(end - size, end)], name);
    });
  },

  forLargerDrops: "start rfaudit with a higher --max-upload",
};
