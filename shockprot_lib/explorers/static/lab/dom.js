// Small tools for redrawing in place. Labels only ever reach the page as text nodes or attributes.

function shape(tag, parent, attributes = {}) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  parent?.append(element);
  return update(element, attributes);
}

// Setting an attribute costs a repaint even when its value is the same, so compare first.
function update(element, attributes) {
  const written = (element.written ??= {});
  for (const name in attributes) {
    const raw = attributes[name];
    const value = typeof raw === "number" ? Math.round(raw * 100) / 100 : raw;
    if (written[name] === value) continue;
    written[name] = value;
    if (name !== "text") element.setAttribute(name, value);
    else if (element.firstChild) element.firstChild.data = value; // Far less restyling than a new node.
    else element.append(value);
  }
  return element;
}

// The parent's children, after adding or removing some so that there are `count`.
function children(parent, count, make) {
  for (let have = parent.childElementCount; have > count; have--) parent.lastElementChild.remove();
  for (let have = parent.childElementCount; have < count; have++) parent.append(make());
  return [...parent.children];
}

const fromMarkup = (markup) => Object.assign(document.createElement("template"), { innerHTML: markup }).content.firstElementChild;

// A function that says whether its arguments differ from those of its last call.
function watcher() {
  let last;
  return (...now) => {
    const same = last?.every((item, i) => Object.is(item, now[i]));
    last = now;
    return !same;
  };
}

// Reading a size forces a layout, so sizes are kept as they change instead.
function measure(elements, redraw) {
  const note = (element) => (element.size = [element.clientWidth, element.clientHeight]);
  const observer = new ResizeObserver(() => (elements.forEach(note), redraw()));
  for (const element of elements) note(element), observer.observe(element);
  return () => observer.disconnect();
}

// Paper has another width and causes no redraw, so a drawing must be able to scale.
const fit = (svg) => update(svg, { viewBox: `0 0 ${svg.size.join(" ")}` });

const clip = (text, most) => (text.length > most ? `${[...text].slice(0, most - 1).join("").trimEnd()}…` : text);

sp.dom = { children, clip, fit, fromMarkup, measure, shape, update, watcher };
