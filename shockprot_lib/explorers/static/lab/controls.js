// The browser's half of the two controls in lab/controls.py.

function network(form, control, explorer) {
  const menu = form.querySelector("select");
  menu?.addEventListener("change", () => sp.setUp(explorer, [...control.examples, ...control.experiments][menu.value]));
  sp.offerExperiments?.(explorer, control.experiments);
  return {
    settle(values, changes) {
      const [n, before] = [values, explorer.values].map(({ network }) => network.names.length);
      if (n <= control.limits.drawn) values.network = sp.placed(values.network);
      // Each node costs 1 just by being there, so it is the spare budget that is kept.
      if (n !== before && !("C" in changes)) values.C = Math.sqrt(Math.max(values.C ** 2 - before, 0) + n);
    },
    draw(state) {
      const same = (mine, theirs) => mine.length === theirs.length && mine.every((item, i) => item === theirs[i]);
      const shown = ({ values }) => ["names", "source", "target", "weight"].every((column) => same(values.network[column], state[column]));
      if (menu) menu.value = control.examples.findIndex(shown);
    },
  };
}

function amount(_form, control, explorer) {
  const { name } = control;
  const [track, exact] = [name, `${name}-exact`].map((field) => explorer.root.querySelector(`[name="${field}"]`));
  track.disabled = exact.disabled = false; // The budget stands outside the form.
  const mark = Object.assign(document.createElement("span"), { textContent: control.mark_text });
  track.nextElementSibling.replaceChildren(mark);
  let [stops, steps] = [[], []];
  const atThumb = () => (track.valueAsNumber ? Number(sp.interp(track.valueAsNumber, steps, stops).toPrecision(control.digits)) : stops[0]);
  const stepOf = (value) => sp.interp(value, stops, steps);
  const display = (value) => (exact.value = Number(value.toPrecision(6)));
  let before, dragged; // The state at which a drag began, and the values that it last set.
  function move(value, final) {
    if (explorer.values !== dragged) before = explorer.root.state;
    explorer.set({ [name]: value }, final);
    explorer.mark({ last: { before } });
    dragged = final ? null : explorer.values;
  }
  sp.onSlide(track, (final) => move(atThumb(), final));
  exact.addEventListener("change", () => {
    move(Number.isFinite(exact.valueAsNumber) ? exact.valueAsNumber : explorer.values[name], true);
    display(explorer.values[name]);
  });
  const range = (values) => [sp.evaluate(control.least, sp.lookup(explorer.spec, values)), control.most];
  return {
    range,
    settle(values) {
      const [least, most] = range(values);
      values[name] = Math.min(Math.max(values[name], least), most);
      if (values[name] !== explorer.values[name]) display(values[name]);
    },
    draw(state) {
      if (track.parentElement.toggleAttribute("hidden", !sp.evaluate(control.when, state))) return;
      stops = sp.evaluate(control.stops, state);
      steps = stops.map((_, i) => (i * track.max) / (stops.length - 1));
      const step = Math.round(stepOf(state[name]));
      if (atThumb() !== state[name] && track.valueAsNumber !== step) track.value = step;
      sp.dom.update(track, { "aria-valuetext": sp.number(state[name], ".4g") });
      const at = sp.evaluate(control.mark, state);
      const isOnTrack = at > stops[0] && at < stops.at(-1);
      const share = (stepOf(at) / track.max).toFixed(2);
      sp.dom.update(mark, { style: isOnTrack ? `--at: ${share}` : "display: none" });
    },
  };
}

Object.assign((sp.kinds ??= {}), { network, amount });
