// What predictions and practice share: reading a typed number, and replying to it.
const UNREADABLE = "That is not a number that I can read. Write it like 4.09, 4,09 or 45/11.";

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const button = (text, onclick) => element("button", { type: "button", className: "sp-button", onclick }, text);

// Every value that the text could mean: "1,250" is a decimal to some readers and not to others.
function readings(text) {
  const terms = text.replace(/[−–]/g, "-").replace(/^\s*[=≈]/, "").split(/[/⁄÷]/).map((term) => {
    const plain = term.trim().replace(/(\d)\s(?=\d{3}\b)/g, "$1");
    const values = [];
    if (/^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(plain)) values.push(Number(plain.replace(",", ".")));
    if (/^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(plain)) values.push(Number(plain.replaceAll(",", "")));
    return values;
  });
  if (terms.length > 2) return [];
  const [above, below = [1]] = terms;
  return above.flatMap((top) => below.map((bottom) => top / bottom)).filter(Number.isFinite);
}

// A field and its button. `answer` gets the readings of whatever was a number.
function numberForm({ label, unit = "", action, answer, refuse }) {
  // No decimal keypad: on a phone it has neither a slash nor a minus.
  const input = element("input", { type: "text", autocomplete: "off", spellcheck: false, maxLength: 40 });
  const field = element("label", {}, element("span", {}, label), input, ...(unit ? [unit] : []));
  const form = element("form", { className: "sp-form" }, field, element("button", { className: "sp-button sp-main" }, action));
  form.onsubmit = (event) => {
    event.preventDefault();
    const typed = input.value.trim();
    const values = readings(unit && typed.endsWith(unit) ? typed.slice(0, -unit.length) : typed);
    input.ariaInvalid = String(!values.length);
    if (values.length) answer(values);
    else refuse(typed ? UNREADABLE : "Type a number first.");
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
