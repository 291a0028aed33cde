// Runs an explorer from native inputs, which stand in for the ipywidgets of widget.py.

const { followPointer, mount } = sp;

// A drag reports every position, and its end once more as final.
function onSlide(track, move) {
  track.addEventListener("input", () => move(false));
  track.addEventListener("change", () => move(true));
}

// Another machine may have rounded an end differently.
const isWithin = (value, [least, most]) => value >= least - 1e-9 * Math.abs(least) && value <= most + 1e-9 * Math.abs(most);

// The lab and the site add their kinds of control to sp.kinds. Each kind listens to its inputs.
// It may return range(values), the least and most that it holds,
// settle(values, changes), to correct the values before they count, and draw(state).
const kinds = {
  choice(form, { name, values }, explorer) {
    const buttons = [...form.querySelectorAll(`[name="${name}"]`)];
    buttons.forEach((button, i) => button.addEventListener("input", () => explorer.set({ [name]: values[i] })));
    return { draw: () => (buttons[values.indexOf(explorer.values[name])].checked = true) };
  },
};

// The explorer's set(changes, final) moves controls, and tells the root with an sp-change event.
// Its mark(marks) adds passing state, such as the node under the pointer, that no link holds.
function run(root, spec, start) {
  const form = root.querySelector(".sp-controls");
  const redraw = () => (root.drawn = show(explorer.values, explorer.marks));
  const explorer = {
    root,
    spec,
    start,
    values: start,
    marks: {},
    redraw,
    // Whether set(changes) would keep each number as it is given.
    allows(changes) {
      const values = { ...explorer.values, ...changes };
      return spec.controls.every(({ name }, i) => !(name in changes && controls[i].range) || isWithin(values[name], controls[i].range(values)));
    },
    set(changes, final = true) {
      const values = { ...explorer.values, ...changes };
      for (const control of controls) control.settle?.(values, changes);
      root.values = explorer.values = values;
      redraw();
      root.dispatchEvent(new CustomEvent("sp-change", { detail: { final } }));
    },
    mark(marks) {
      if (Object.entries(marks).every(([name, value]) => explorer.marks[name] === value)) return;
      explorer.marks = { ...explorer.marks, ...marks };
      redraw();
    },
  };
  const controls = spec.controls.map((control) => (kinds[control.kind] ?? sp.kinds[control.kind])(form, control, explorer));
  const { show, stop } = mount(root, spec, start, explorer, controls);
  followPointer(root, spec, explorer.set);
  form.addEventListener("submit", (event) => event.preventDefault());
  form.noValidate = true;
  for (const input of form.elements) input.disabled = false;
  Object.assign(root, { explorer, values: start });
  root.classList.add("sp-awake");
  return Object.assign(explorer, { stop });
}

Object.assign(sp, { onSlide, run });
