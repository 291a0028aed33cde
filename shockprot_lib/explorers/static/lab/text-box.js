// The network as an edge list, which takes effect when the reader pastes lines or leaves the box.

const PAUSE_MS = 700;
const MARKUP = `
  <label><span class="sp-title"><b>Edge list.</b> One link a line: who depends, on whom, how much. Paste cells from a spreadsheet, or type and then leave the box.</span>
    <textarea rows="7" wrap="off" spellcheck="false" autocapitalize="off" autocomplete="off"></textarea></label>
  <div class="sp-notice" hidden><span role="alert"></span>
    <button type="button">It is a link</button><button type="button">It is a header</button>
    <button type="button">Go to the line</button><button type="button">Discard my text</button></div>`;

(sp.views ??= {}).text = (element, explorer) => {
  element.innerHTML = MARKUP;
  const [box, notice, problem, isLink, isHeader, find, discard] = element.querySelectorAll("textarea, .sp-notice, [role=alert], button");
  const linksChanged = sp.dom.watcher();
  let fault, overdue, lastRead;

  function rewrite() {
    overdue = clearTimeout(overdue);
    lastRead = undefined;
    notice.hidden = true;
    box.removeAttribute("aria-invalid");
    box.value = sp.edgeList.write(explorer.values.network);
  }

  function read() {
    overdue = clearTimeout(overdue);
    lastRead = box.value;
    try {
      const edges = sp.edgeList.read(box.value, sp.networkControl(explorer));
      linksChanged(edges.names, edges.source, edges.target, edges.weight); // The text stays as typed.
      notice.hidden = true;
      box.removeAttribute("aria-invalid");
      const counted = (items, what) => `${items.length.toLocaleString("en")} ${what}${items.length === 1 ? "" : "s"}`;
      const said = `Read the edge list: ${counted(edges.names, "node")}, ${counted(edges.source, "link")}.`;
      sp.edit(explorer, (network) => sp.network.replaced(network, edges), said, { selected: -1, link: -1 });
    } catch (error) {
      if (!(error instanceof sp.Refusal)) throw error;
      notice.hidden = false;
      fault = error;
      find.hidden = !fault.line || Boolean(fault.header);
      isLink.hidden = isHeader.hidden = !fault.header;
      box.setAttribute("aria-invalid", "true");
      problem.textContent = `${error.message} The network is unchanged.`;
    }
  }

  // The answer is written into the text, so that the text still says what it means.
  const head = (linesReplaced) => () => {
    const lines = box.value.split("\n");
    lines.splice(fault.line - 1, linesReplaced, fault.header);
    box.value = lines.join("\n");
    read();
    box.focus();
  };
  box.addEventListener("change", () => box.value !== lastRead && read());
  // Whole lines are a finished thought, where a pasted name may be the middle of one.
  let pastedLines = false;
  box.addEventListener("paste", (event) => (pastedLines = /[\r\n]/.test(event.clipboardData.getData("text"))));
  box.addEventListener("input", ({ inputType }) => {
    if (inputType !== "insertFromPaste" || !pastedLines) return;
    read();
    // The browser has yet to scroll to the end of what was pasted.
    requestAnimationFrame(() => (notice.hidden ? explorer.editor.reveal() : notice.scrollIntoView({ block: "nearest" })));
  });
  isLink.addEventListener("click", head(0));
  isHeader.addEventListener("click", head(1));
  discard.addEventListener("click", () => (rewrite(), box.focus()));
  find.addEventListener("click", () => {
    const lines = box.value.split("\n");
    const end = lines.slice(0, fault.line).join("\n").length;
    box.focus();
    box.setSelectionRange(end - lines[fault.line - 1].length, end);
    box.scrollTop = ((fault.line - 3) / lines.length) * box.scrollHeight;
  });

  let isNear = true;
  const catchUp = () => overdue && rewrite();
  const watching = new IntersectionObserver((entries) => (isNear = entries.at(-1).isIntersecting) && catchUp(), { rootMargin: "100px" });
  watching.observe(box);
  box.addEventListener("focus", catchUp);

  function draw({ names, source, target, weight }) {
    // Text with a fault in it is the reader's work, so no other edit overwrites it.
    if (!linksChanged(names, source, target, weight) || !notice.hidden) return;
    // Laying out the text would be the dearest part of an edit, so unseen text waits for a pause.
    if (isNear) return rewrite();
    clearTimeout(overdue);
    overdue = setTimeout(rewrite, PAUSE_MS);
  }
  return { draw, stop: () => watching.disconnect() };
};
