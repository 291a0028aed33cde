// The kinds of control that only the site runs. In Jupyter they are ipywidgets.
/* global sp */

const { interp, lookup, number, onSlide, search } = sp;

function showMarks(box, marks) {
  box.replaceChildren(
    ...marks.map(([at, text]) => {
      const tick = Object.assign(document.createElement("span"), { textContent: text });
      tick.style.setProperty("--at", at);
      return tick;
    }),
  );
}

Object.assign((sp.kinds ??= {}), {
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
});
