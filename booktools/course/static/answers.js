// What predictions and practice share: taking a typed number, and replying to it.
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const button = (text, onclick) => element("button", { type: "button", className: "sp-button", onclick }, text);

// How an entry was read, unless that is just what was typed. Two readings are both named.
function readingNote(typed, [used, other]) {
  if (other) return `The comma has two meanings. Read as ${used.text}, not as ${other.text}.`;
  return used.text === typed ? "" : `Read as ${used.text}.`;
}

// A field and its button. `answer` gets the number to mark, and `keep` the text behind it.
// Of two readings, the one nearer to `target()` is marked.
function numberForm({ label, unit = "", reply, target, answer, keep }) {
  // No decimal keypad: on a phone it has no slash, minus, brackets or ^.
  const input = element("input", { type: "text", autocomplete: "off", autocapitalize: "off", spellcheck: false });
  input.setAttribute("autocorrect", "off");
  const field = element("label", {}, element("span", {}, label), input, ...(unit ? [unit] : []));
  const form = element("form", { className: "sp-form" }, field, element("button", { className: "sp-button sp-main" }, "Check"));

  function mark() {
    const typed = input.value.trim();
    const distance = ({ value }) => Math.abs(Math.log(Math.abs(value / target())));
    const readings = readEntry(typed, unit).sort((a, b) => distance(a) - distance(b));
    input.ariaInvalid = "false";
    answer(readings[0].value);
    const note = readingNote(typed, readings);
    if (note) reply.firstChild.append(" ", element("span", { className: "sp-reading" }, note));
    return typed;
  }

  form.onsubmit = (event) => {
    event.preventDefault();
    try {
      keep(mark());
    } catch (fault) {
      if (!(fault instanceof Unreadable)) throw fault;
      input.ariaInvalid = "true";
      reply.say("unread", fault.message);
    }
  };
  // Marks a remembered entry afresh. With none, or a damaged one, the field is left empty.
  form.show = (remembered) => {
    input.value = typeof remembered === "string" ? remembered : "";
    try {
      mark();
    } catch (fault) {
      if (!(fault instanceof Unreadable)) throw fault;
      input.value = "";
      input.ariaInvalid = null;
      reply.clear();
    }
  };
  return form;
}

// The place for replies, which screen readers announce. A sign repeats what the colour says.
function replyArea() {
  const area = element("div", { className: "sp-reply", role: "status" });
  const signs = { right: "✓ ", wrong: "✗ ", unread: "" };
  area.say = (verdict, headline, ...rest) => {
    area.dataset.verdict = verdict;
    area.replaceChildren(element("p", { className: "sp-verdict" }, signs[verdict] + headline), ...rest);
  };
  area.clear = () => {
    delete area.dataset.verdict;
    area.replaceChildren();
  };
  return area;
}

// Themes and slide shows turn the page on arrow keys and spaces, which our controls need.
function keepKeys(box) {
  box.addEventListener("keydown", (event) => {
    if (event.target.matches("input") || event.key === " ") event.stopPropagation();
  });
}

// Tells the page that formulas have arrived, which it may need to fit to the screen.
const announceContent = (box) => box.dispatchEvent(new Event("sp-content", { bubbles: true }));
