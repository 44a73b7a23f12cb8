// The letter and the other files to take away, the comparison of revisions, and the calculator.

const showLetter = () => {
  const { own, decisions } = shown();
  const identity = decisions.identity ?? own.audit.identity ?? {};
  for (const input of identityFields()) input.value = identity[input.name] ?? "";
  field("letter", "reviewer").value = decisions.reviewer;
  element('#letter [data-what="marked"]').hidden = !/\.(pdf|doc[xm])$/i.test(own.audit.path);
  element('#letter [data-what="fixed"]').hidden = !/\.doc[xm]$/i.test(own.audit.path);
  element("#partial").hidden = !own.audit.incomplete;
  showLetterText();
  showDialog("letter");
  element(`#letter [data-do="${undecidedItems().length > 0 ? "accept-all" : "copy-letter"}"]`).focus();
};

const identityFields = () => /** @type {HTMLInputElement[]} */ (all(document, "#letter [data-identity]"));

const showLetterText = () => {
  const open = undecidedItems().length;
  element("#undecided").hidden = open === 0;
  element("#undecided span").textContent = `The letter leaves out ${counted(open, "finding")} without a decision.`;
  element("#letter-text").textContent = shown().session.letter;
};

const enterNames = async () => {
  const reviewer = field("letter", "reviewer").value.trim();
  const identity = Object.fromEntries(identityFields().map((input) => [input.name, input.value.trim()]));
  keep("reviewer", reviewer);
  await decide((decisions) => Object.assign(decisions, { reviewer, identity }));
  showLetterText();
};

const copyLetter = async () => {
  await navigator.clipboard.writeText(shown().session.letter).catch(() => {
    throw new Error("The browser does not allow copying here. Select the text, and press Ctrl+C.");
  });
  tellDone("The letter is copied.");
};

/** @param {string} what */
const download = async (what) => {
  const { session, own, decisions } = shown();
  const drawn = what === "record" ? await allPictures() : {};
  const files = what === "marked" || what === "fixed" ? session.drop.files : [];
  const request = { ask: "export", what, case: own, decisions, pictures: drawn };
  const { name, type, base64, remark } = await ask(request, files);
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const link = Object.assign(document.createElement("a"), { download: name });
  link.href = URL.createObjectURL(new Blob([bytes], { type }));
  link.click();
  // The browser may ask where to save it before it reads the bytes.
  setTimeout(() => URL.revokeObjectURL(link.href), 600_000);
  tellDone(`${name} is in your downloads. ${remark}`);
};

/** @param {File[]} files the earlier revision, with its decisions file if this browser does not keep them */
const compare = async (files) => {
  const { reports, given } = await sorted(files);
  if (reports.length === 0) throw new Error("Choose the earlier report too, and not only its decisions.");
  const audited = await auditWithDecisions(reports, false, given);
  const name = shown().own.audit.path;
  const index = Math.max(
    audited.cases.findIndex((own) => own.audit.path === name),
    0,
  );
  const [earlier, earlier_decisions] = [audited.cases[index]?.audit, audited.decisions[index]];
  if (!earlier || earlier.status === "unreadable") {
    throw new Error(`The earlier revision cannot be read: ${earlier?.remarks.join("; ")}.`);
  }
  const step = async () => {
    const { own, decisions } = shown();
    const answer = await ask({ ask: "compare", audit: own.audit, decisions, earlier, earlier_decisions });
    await decide((next) => Object.assign(next, answer.decisions, { date: next.date }));
    return answer;
  };
  // The corrections that are carried over change the audit, which must then be compared again.
  const [first, second] = [await step(), await step()];
  element("#changes").innerHTML = second.comparison;
  element("#carried").textContent =
    `${counted(first.carried + second.carried, "decision")} carried over. ` +
    "A finding whose figures have changed needs a new decision.";
  element("#carried").hidden =
    earlier_decisions?.findings.length === 0 || all(document, ".findings .item").length === 0;
  showDialog("comparison");
};

const showCalculator = () =>
  showDialog("calculator", async (form) => {
    const options = [...new FormData(form)].flatMap(([name, value]) => {
      if (field("calculator", name).type === "checkbox") return [[name, ""]];
      const lines = String(value)
        .split("\n")
        .filter((line) => line.trim());
      return lines.map((line) => [name, line.trim()]);
    });
    element("#calculation").textContent = "";
    element("#calculation").textContent = (await ask({ ask: "calculate", options })).text;
  });
