// Runs an explorer from native inputs, which stand in for the ipywidgets of widget.py.

const { followPointer, interp, lookup, mount, number, search } = sp;

function showMarks(box, marks) {
  box.replaceChildren(
    ...marks.map(([at, text]) => {
      const tick = Object.assign(document.createElement("span"), { textContent: text });
      tick.style.setProperty("--at", at);
      return tick;
    }),
  );
}

// A drag reports every position, and its end once more as final.
function onSlide(track, move) {
  track.addEventListener("input", () => move(false));
  track.addEventListener("change", () => move(true));
}

// Another machine may have rounded an end differently.
const isWithin = (value, [least, most]) => value >= least - 1e-9 * Math.abs(least) && value <= most + 1e-9 * Math.abs(most);

// Each kind of control listens to its inputs. It may return range(values), the least and most that
// it holds, settle(values, changes), to correct the values before they count, and draw(state).
const kinds = {
  choice(form, { name, values }, explorer) {
    const buttons = [...form.querySelectorAll(`[name="${name}"]`)];
    buttons.forEach((button, i) => button.addEventListener("input", () => explorer.set({ [name]: values[i] })));
    return { draw: () => (buttons[values.indexOf(explorer.values[name])].checked = true) };
  },

  slider(form, { name, values, texts }, explorer) {
    const track = form.querySelector(`[name="${name}"]`);
    const shown = track.previousElementSibling.querySelector("b");
    onSlide(track, (final) => explorer.set({ [name]: values[track.value] }, final));
    return {
      draw() {
        const at = values.indexOf(explorer.values[name]);
        if (track.getAttribute("aria-valuetext") === texts[at] && track.valueAsNumber === at) return;
        track.value = at;
        track.setAttribute("aria-valuetext", (shown.textContent = texts[at]));
      },
    };
  },

  menu(form, { name, values }, explorer) {
    const menu = form.querySelector(`[name="${name}"]`);
    menu.addEventListener("change", () => explorer.set({ [name]: values[menu.selectedIndex] }));
    return { draw: () => (menu.selectedIndex = values.indexOf(explorer.values[name])) };
  },

  search,

  budget(form, _, explorer) {
    const [track, exact] = [form.elements.C, form.elements["C-exact"]];
    let scale = lookup(explorer.spec, explorer.values).scale;
    let marked = scale;
    const steps = scale.budgets.map((_, i, all) => (i * track.max) / (all.length - 1));
    const atThumb = () => interp(track.valueAsNumber, steps, scale.budgets);
    onSlide(track, (final) => explorer.set({ C: atThumb() }, final));
    exact.addEventListener("change", () => explorer.set({ C: Number.isFinite(exact.valueAsNumber) ? exact.valueAsNumber : explorer.values.C }));
    return {
      range(values) {
        const { budgets } = lookup(explorer.spec, values).scale;
        return [budgets[0], budgets.at(-1)];
      },
      settle(values, changes) {
        const least = scale.budgets[0];
        scale = lookup(explorer.spec, values).scale;
        // With another number of nodes the old budget means nothing; keep the thumb instead.
        const C = least === scale.budgets[0] || "C" in changes ? values.C : atThumb();
        values.C = Math.min(Math.max(C, scale.budgets[0]), scale.budgets.at(-1));
        exact.value = values.C.toFixed(3);
      },
      draw() {
        const { C } = explorer.values;
        if (atThumb() !== C) track.value = Math.round(interp(C, scale.budgets, steps));
        track.setAttribute("aria-valuetext", number(C, ".3f"));
        if (marked !== scale) showMarks(track.nextElementSibling, (marked = scale).marks);
      },
    };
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

Object.assign(sp, { onSlide, run, showMarks });
