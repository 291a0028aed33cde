// Works out an explorer's state from its controls, and draws its read-out and panels.

const { evaluate, remembering, Panel, records } = sp;

function lookup(spec, values) {
  const state = { ...values };
  for (const { name, kind } of spec.controls) if (kind === "network") Object.assign(state, values[name]);
  for (const frame of spec.frames) {
    let row = 0;
    for (const name of frame.controls) {
      const options = spec.controls.find((control) => control.name === name).values;
      row = row * options.length + options.indexOf(values[name]);
    }
    frame.keys.forEach((key, i) => (state[key] = spec.pool[frame.cells[row][i]]));
  }
  return state;
}

function calculator(spec) {
  const formulas = spec.formulas.map(([name, tree]) => [name, remembering(tree)]);
  return (values, marks) => {
    const state = Object.assign(lookup(spec, values), marks);
    for (const [name, formula] of formulas) state[name] = formula(state);
    return state;
  };
}

function saveTable(spec, state) {
  const table = records(spec.download.map(([name, formula]) => [name, evaluate(formula, state)]));
  const lines = [spec.download.map(([name]) => name), ...table.map(Object.values)];
  // The byte-order mark tells spreadsheets that the labels are UTF-8.
  const file = new Blob(["\ufeff", lines.map((line) => `${line.join(",")}\r\n`).join("")], { type: "text/csv" });
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: "protection.csv" });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

// Returns show(values, marks), which resolves once they are drawn, and stop().
function mount(root, spec, start, explorer, controls = []) {
  const stateOf = calculator(spec);
  const views = [...root.querySelectorAll("[data-view]")].map((el) => sp.views[el.dataset.view](el, explorer));
  const panels = [...root.querySelectorAll(".sp-panel")].map((el, i) => new Panel(el, spec.panels[i]));
  const sentence = root.querySelector(".sp-readout [role=status]");
  const words = new Text(sentence.textContent); // Edited in place, as a new node restyles the page.
  sentence.replaceChildren(words);
  let [values, marks] = [start, {}];
  let drawing = Promise.resolve();
  let queued = false;
  let measured = false;

  async function draw() {
    queued = false;
    const state = (root.state = stateOf(values, marks));
    const text = evaluate(spec.readout, state);
    if (words.data !== text) words.data = text; // Or it is read aloud again.
    for (const part of [...controls, ...views]) part.draw?.(state);
    for (const panel of panels) if (panel.place(state)) measured = false;
    // Measuring forces a layout of the whole page, which a drag cannot afford at every step.
    if (!measured) for (const panel of panels) panel.width = panel.picture.clientWidth;
    measured = true;
    for (const panel of panels) await panel.draw(state);
    if (!queued) root.removeAttribute("aria-busy");
  }

  // Moves that arrive while a drawing is under way collapse into the latest one.
  function show(nextValues, nextMarks = marks) {
    [values, marks] = [nextValues, nextMarks];
    root.setAttribute("aria-busy", "true");
    if (!queued) drawing = drawing.then(draw).catch((error) => console.error(error));
    queued = true;
    return drawing;
  }

  const resizing = new ResizeObserver(() => {
    measured = false;
    show(values);
  });
  resizing.observe(root);
  const download = root.querySelector(".sp-download");
  if (download) {
    download.disabled = false;
    download.addEventListener("click", () => saveTable(spec, stateOf(values, marks)));
  }
  show(values);
  const stop = () => {
    resizing.disconnect();
    for (const view of views) view.stop?.();
    for (const panel of panels) panel.view?.finalize();
  };
  return { show, stop };
}

Object.assign(sp, { lookup, mount });
