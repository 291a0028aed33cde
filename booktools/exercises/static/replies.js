// What stands under a box or a button: the download's progress, the verdict, and what the code made.
/* global BUILT, element */
/* exported replyOf, drawTables */

document.head.append(element("style", "", BUILT.style));

const megabytes = (bytes) => (bytes / 1e6).toFixed(1);

// The marker writes for a terminal, with names between backticks.
const sentence = (text) => element("p", "", ...text.split("`").map((part, i) => (i % 2 ? element("code", "", part) : part)));

function scrolling(part) {
  part.tabIndex = 0;
  return part;
}

// Sentences wrap to the screen. Code and matrices, which are indented, keep their lines.
function report(text) {
  const unwrapped = text.replace(/^(Likely slip:|It reads).*(\n\S.*)*/m, (hint) => hint.replaceAll("\n", " "));
  const parts = unwrapped.match(/^[ \t].*(\n+[ \t].*)*|^\S.*/gm) ?? [];
  return parts.map((part) => (/^\s/.test(part) ? scrolling(element("pre", "", part)) : sentence(part)));
}

function drawTable({ titles, rows, caption }) {
  const row = (tag, cells) => element("tr", "", ...cells.map((cell) => element(tag, "", cell)));
  const body = element("tbody", "", ...rows.map((cells) => row("td", cells)));
  const table = element("table", "", element("caption", "", caption), element("thead", "", row("th", titles)), body);
  return scrolling(element("div", "sp-table", table));
}

const drawPrinted = (text) => scrolling(element("pre", "sp-printed", text));
const drawTables = (tables, printed) => [...tables.map(drawTable), ...(printed ? [drawPrinted(printed)] : [])];

class Reply {
  constructor(root) {
    this.status = root.querySelector("[role=status]");
    this.meter = element("div", "sp-meter");
    this.made = element("div", "sp-made");
    this.status.after(this.meter, this.made);
    addEventListener("sp-code", () => this.withdrawIfStale());
  }

  // `basis` pairs each box with the code that this reply is about.
  say(outcome, text, { basis = [], made = [], printed = "", marked } = {}) {
    this.marked?.editor?.markLine(null);
    Object.assign(this, { basis, marked: marked?.box });
    this.marked?.editor?.markLine(marked.number);
    this.status.dataset.outcome = outcome;
    this.status.replaceChildren(...report(text));
    const output = printed ? [element("p", "", "Your code printed:"), drawPrinted(printed)] : [];
    this.made.replaceChildren(...made, ...output);
    this.made.classList.remove("sp-earlier");
    this.withdrawIfStale();
  }

  // The account of a failure stays in view, since the student is mending it.
  withdrawIfStale() {
    const [changed] = this.basis?.find(([box, code]) => box.code !== code) ?? [];
    if (!changed) return;
    const account = this.status.dataset.outcome === "failed" ? [...this.status.children] : [];
    if (account.length) account[0].textContent = account[0].textContent.replace("✗ ", "");
    const button = this.status.parentNode.querySelector("button").textContent;
    const made = account.length ? [element("p", "", "This was the reply to your earlier code:"), ...account] : [];
    this.say("withdrawn", `Your code for \`${changed.name}\` has changed. Press “${button}” for a new result.`, { made });
    this.made.classList.add("sp-earlier");
  }

  // Outside the status, or a screen reader would read out every step.
  progress({ loaded, total }) {
    const bar = Object.assign(element("progress"), { max: total, value: loaded });
    const words = loaded < total ? `Downloading Python: ${megabytes(loaded)} of ${megabytes(total)} MB` : `Starting Python (${megabytes(total)} MB)`;
    this.meter.replaceChildren(element("label", "", words, bar));
  }

  endProgress() {
    this.meter.replaceChildren();
  }
}

const replies = new Map();

function replyOf(root) {
  if (!replies.has(root)) replies.set(root, new Reply(root));
  return replies.get(root);
}
