// The page's side of the interface in src/desk/mod.rs.

/**
 * @typedef {object} Platform
 * @property {(body: Blob, signal?: AbortSignal) => Promise<any>} send takes a request to the audit
 * @property {() => Promise<File[]>} openedFiles those that the program was started with
 * @property {string} forLargerDrops what to do if too much is dropped
 *
 * @typedef {{kind: string, headings?: string[], column?: number, quantity?: string, unit?: string, row?: string,
 *   value?: string}} Correction
 * @typedef {{finding: object, decision: "accepted" | "dismissed", reason?: string, wording?: string}} Decided
 * @typedef {{text: string, exhibit?: string, page?: number, point?: number[], quote?: string}} OwnComment
 * @typedef {{sha256: string, file: string, reviewer: string, date: string, identity?: Record<string, string>,
 *   findings: Decided[], comments: OwnComment[], corrections: Correction[]}} Decisions
 * @typedef {{path: string, status: string, incomplete: boolean, remarks: string[],
 *   identity?: Record<string, string>}} Audit
 * @typedef {{path: string, sha256: string | null}} Exhibit
 * @typedef {{audit: Audit, exhibits: Exhibit[]}} Case
 * @typedef {{cases: Case[], decisions: Decisions[], index: string}} Audited
 */

/** @type {AbortController | undefined} The audit that Cancel stops. */
let running;

/**
 * @param {object} request
 * @param {File[]} files
 * @param {AbortSignal} [signal]
 */
const ask = async (request, files = [], signal = undefined) => {
  const listed = files.map(({ name, size }) => ({ name, size }));
  const password = one("#password", HTMLInputElement).value;
  const heading = JSON.stringify({ ...request, password, files: listed });
  const answer = await platform.send(new Blob([`${heading}\n`, ...files]), signal);
  if (answer.error) throw new Error(answer.error);
  return answer;
};

/**
 * @param {File[]} files
 * @param {boolean} apart
 * @param {Decisions[]} decisions
 * @param {Correction[]} templates
 * @returns {Promise<Audited>}
 */
const audit = async (files, apart, decisions, templates = keptTemplates()) => {
  element("#stage").textContent = `Checking ${files.length > 1 ? `${files.length} files` : files[0]?.name}…`;
  element("#busy").hidden = false;
  try {
    running = new AbortController();
    return await ask({ ask: "audit", apart, decisions, templates }, files, running.signal);
  } finally {
    element("#busy").hidden = true;
  }
};

/**
 * Audits files with the decisions on them: those that are given, or else those that the browser keeps.
 * @param {File[]} files
 * @param {boolean} apart
 * @param {Decisions[]} given
 * @returns {Promise<Audited>}
 */
const auditWithDecisions = async (files, apart, given) => {
  // A report is known by its hash, which the first audit gives.
  const first = await audit(files, apart, []);
  const decisions = first.decisions.map(
    (none) =>
      given.find((own) => own.sha256 === none.sha256) ??
      keptDecisions(none.sha256) ?? { ...none, reviewer: kept("reviewer") ?? "", date: today() },
  );
  const isCorrected = decisions.some((own) => own.corrections.length > 0);
  return { ...(isCorrected ? await audit(files, apart, decisions) : first), decisions };
};

/**
 * Tells decisions files from reports. The reports are copied, as a file on disk may change or go.
 * @param {File[]} files
 */
const sorted = async (files) => {
  const { maxBytes, maxUpload } = document.body.dataset;
  if (files.reduce((sum, file) => sum + file.size, 0) > Number(maxBytes)) {
    throw new Error(`That is more than ${maxUpload}. Drop fewer files, or ${platform.forLargerDrops}.`);
  }
  /** @type {{reports: File[], given: Decisions[]}} */
  const found = { reports: [], given: [] };
  for (const file of files) {
    const bytes = await file.arrayBuffer().catch(() => {
      throw new Error(`${file.name} cannot be read. If it is a folder, drop the files in it.`);
    });
    if (/\.json$/i.test(file.name)) {
      found.given.push((await ask({ ask: "read", text: new TextDecoder().decode(bytes) })).decisions);
    } else {
      found.reports.push(new File([bytes], file.name));
    }
  }
  return found;
};

const today = () => {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
};
