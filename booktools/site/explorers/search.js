// The box of a `Search`. It ranks the options as `Search.matches` does in controls.py.
/* global sp */

const wordsOf = (text) => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
const isPlural = (many, one) => [`${one}s`, `${one}es`, one.replace(/y$/, "ies")].includes(many);
const isSame = (a, b) => a === b || isPlural(a, b) || isPlural(b, a);
const FILLER = /^(the|industry|industries|sectors?|business(es)?|company|companies|firms?|makers?)$/;

// Lower is better, and Infinity is no match.
function misfit(typed, text, synonyms) {
  if (typed === text) return -3;
  if (typed.trim().toLowerCase() === text.toLowerCase()) return -2;
  const telling = wordsOf(typed).filter((word) => !FILLER.test(word));
  const wanted = telling.length ? telling : wordsOf(typed);
  if (!wanted.length) return Infinity;
  if (synonyms.some((synonym) => isSame(wanted.join(" "), wordsOf(synonym).join(" ")))) return -1;
  const words = wordsOf([text.replace(/\bexcept\b[^)]*/g, ""), ...synonyms].join(" "));
  const fit = (part) => {
    if (words.some((word) => isSame(word, part))) return 0;
    if (words.some((word) => word.startsWith(part))) return 1;
    return text.toLowerCase().includes(part) ? 2 : Infinity;
  };
  return wanted.reduce((sum, part) => sum + fit(part), 0);
}

function matches(typed, texts, synonyms) {
  const misfits = texts.map((text, i) => misfit(typed, text, synonyms[i]));
  return [...texts.keys()].filter((i) => misfits[i] < Infinity).sort((i, j) => misfits[i] - misfits[j]);
}

// The box holds only what the reader types, and its placeholder shows the choice. So neither a
// late focus event nor a redraw has any reason to write over their letters.
function search(form, { name, values, texts, synonyms }, explorer) {
  const box = form.querySelector(`[name="${name}"]`);
  const note = box.parentElement.querySelector("small");
  const list = Object.assign(document.createElement("ul"), { id: `sp-list-${Math.random().toString(36).slice(2)}`, hidden: true });
  const describe = (element, attributes) => Object.entries(attributes).forEach((pair) => element.setAttribute(...pair));
  describe(list, { role: "listbox", "aria-label": "Matches", tabindex: -1 });
  describe(box, { role: "combobox", "aria-autocomplete": "list", "aria-controls": list.id, "aria-expanded": false });
  box.after(list);
  let [found, active] = [[], -1];

  function activate(place) {
    list.children[active]?.removeAttribute("aria-selected");
    const item = list.children[(active = place)];
    if (!item) return box.removeAttribute("aria-activedescendant");
    item.setAttribute("aria-selected", true);
    box.setAttribute("aria-activedescendant", item.id);
    list.scrollTop = item.offsetTop - (list.clientHeight - item.offsetHeight) / 2;
  }

  function offer(options, place) {
    const items = (found = options).map((i) => {
      const item = Object.assign(document.createElement("li"), { id: `${list.id}-${i}`, textContent: texts[i], onclick: () => choose(i) });
      item.setAttribute("role", "option");
      return item;
    });
    list.replaceChildren(...items);
    list.hidden = !items.length;
    box.setAttribute("aria-expanded", !list.hidden);
    activate(place);
  }

  function open() {
    if (box.value.trim()) offer(matches(box.value, texts, synonyms), 0);
    else offer([...texts.keys()], -1);
    note.textContent = found.length ? "" : "No match";
  }

  function clear() {
    box.value = note.textContent = "";
    offer([], -1);
  }

  function choose(option) {
    if (option === undefined) return;
    clear();
    explorer.set({ [name]: values[option] });
  }

  const step = (by) => (list.hidden ? open() : activate(Math.min(Math.max(active + by, 0), found.length - 1)));
  const keys = { ArrowDown: () => step(1), ArrowUp: () => step(-1), Enter: () => choose(found[active]), Escape: clear };
  box.addEventListener("keydown", (event) => {
    if (event.isComposing || !keys[event.key]) return;
    event.preventDefault();
    keys[event.key]();
  });
  box.addEventListener("input", open);
  box.addEventListener("click", open);
  // Tab and a phone's Done take the match that is marked. Going to another window takes nothing.
  box.addEventListener("blur", () => {
    if (document.activeElement === box) return;
    choose(found[active]);
    offer([], -1);
  });
  list.addEventListener("mousedown", (event) => event.preventDefault()); // The box keeps the focus.
  return { draw: () => (box.placeholder = texts[values.indexOf(explorer.values[name])]) };
}

sp.search = search;
