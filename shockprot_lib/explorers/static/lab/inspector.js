// The selected node as a form: its name, its own parameter and its links. Fields are updated in
// place, because rebuilding them would swallow the click that left the last one.

const MOST_OPTIONS = 3000; // Beyond this a link's menu holds only its present target.
const MARKUP = `
  <div class="sp-unselected">
    <p>An arrow points to the node that is depended on, so shocks travel against it.</p>
    <p>A protected node has a heavy green rim, and grows with its protection q.</p>
    <p>A selected node shows its name and links here.</p>
  </div>
  <form autocomplete="off" novalidate>
    <div class="sp-row sp-identity">
      <label class="sp-grow">Name <input type="text" name="label" spellcheck="false"></label>
      <label><span></span> <input type="number" name="own" step="any" min="0"></label>
      <button type="button" name="delete">Delete</button>
    </div>
    <p class="sp-depends"></p>
    <ul></ul>
    <div class="sp-row sp-adding"><select name="supplier" class="sp-grow" aria-label="Node to link to"></select><button type="button" name="link">Add link</button></div>
  </form>`;
const ROW = `<li class="sp-row"><select name="target" class="sp-grow"></select><input type="number" name="weight" step="any" min="0"><button type="button" name="remove">Remove</button></li>`;

(sp.views ??= {}).inspector = (element, explorer) => {
  element.innerHTML = `<div>${MARKUP}</div>`;
  const scroller = element.firstElementChild;
  const { children, fromMarkup, update } = sp.dom;
  const [unselected, form, ownTitle, depends, list] = element.querySelectorAll(".sp-unselected, form, label span, .sp-depends, ul");
  const { label, own, supplier } = form.elements;
  const { rewiring } = sp.networkControl(explorer);
  const [act, template, changed] = [sp.actions(explorer), fromMarkup(ROW), sp.dom.watcher()];
  const linkOf = (event) => event.target.closest("li")?.link ?? -1;
  const put = (field, value) => field.value === String(value) || (field.value = value);
  label.closest(".sp-row").hidden = template.children[1].disabled = template.children[2].hidden = rewiring;

  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("change", (event) => {
    const { name, value, valueAsNumber } = event.target;
    const { selected, parameter } = explorer.root.state;
    const made = {
      label: () => act.rename(selected, value),
      own: () => act.setOwn(selected, parameter, valueAsNumber),
      weight: () => act.reweigh(linkOf(event), valueAsNumber),
      target: () => act.redirect(linkOf(event), Number(value)),
    }[name]?.();
    if (made === false) fill(explorer.root.state);
  });
  form.addEventListener("click", (event) => {
    const { selected } = explorer.root.state;
    const { name } = event.target;
    if (name === "delete" && act.removeNode(selected) && !event.detail) explorer.editor.focusNode(selected);
    if (name === "link" && supplier.value) act.addLink(selected, Number(supplier.value));
    if (name === "remove" && act.removeLink(linkOf(event)) && !event.detail) supplier.focus();
  });
  list.addEventListener("pointerover", (event) => explorer.mark({ pointed_link: linkOf(event) }));
  list.addEventListener("pointerleave", () => explorer.mark({ pointed_link: -1 }));
  // Pressing the drawing selects another node before the browser leaves a half-typed field.
  explorer.root.addEventListener("pointerdown", (event) => !form.contains(event.target) && form.querySelector(":focus")?.blur(), true);

  function offer(menu, nodes, { names, selected }) {
    if (!(menu.changed ??= sp.dom.watcher())(String(nodes), names, selected)) return;
    children(menu, nodes.length, () => new Option()).forEach((option, at) => {
      update(option, { value: nodes[at], text: nodes[at] === selected ? `${names[selected]} (itself)` : names[nodes[at]] });
    });
  }

  function fill(state) {
    const { names, n, selected, source, target, weight } = state;
    const links = [...source.keys()].filter((k) => source[k] === selected);
    const linked = new Set(links.map((k) => target[k]));
    const everyone = [...names.keys()];
    put(label, names[selected]);
    put(own, state.own[selected] < 0 ? "" : state.own[selected]);
    own.parentElement.toggleAttribute("hidden", state.game === "quadratic");
    update(ownTitle, { text: `Own ${state.symbol}` });
    update(own, { placeholder: String(state[state.parameter]) });
    // The box may have room for only one row, so say when there are more.
    const count = [" nobody.", ""][linked.size] ?? ` ${linked.size} nodes`;
    update(depends, { text: `“${names[selected]}” depends on${count}` });
    children(list, links.length, () => template.cloneNode(true)).forEach((row, at) => {
      const [k, [menu, box, remove]] = [(row.link = links[at]), row.children];
      const allowed = (i) => i === target[k] || (rewiring ? i !== selected : !linked.has(i));
      const title = `${names[selected]} → ${names[target[k]]}`;
      offer(menu, links.length * n > MOST_OPTIONS ? [target[k]] : everyone.filter(allowed), state);
      put(update(menu, { "aria-label": `Target of ${title}` }), target[k]);
      put(update(box, { "aria-label": `Weight of ${title}` }), weight[k]);
      update(remove, { "aria-label": `Remove ${title}` });
      row.classList.toggle("sp-selected", k === state.link);
    });
    offer(supplier, everyone.filter((i) => !linked.has(i)).sort((i, j) => (i === selected) - (j === selected)), state);
    supplier.parentElement.toggleAttribute("hidden", rewiring || linked.size === n);
    const chosen = list.querySelector(".sp-selected");
    if (chosen && !form.matches(":focus-within")) scroller.scrollTop = chosen.offsetTop - scroller.clientHeight / 2;
  }

  return {
    draw(state) {
      const { selected, link, names, source, target, weight, own, game } = state;
      unselected.toggleAttribute("hidden", selected >= 0);
      form.toggleAttribute("hidden", selected < 0);
      element.classList.toggle("sp-empty", selected < 0);
      if (changed(selected, link, names, source, target, weight, own, game, state[state.parameter]) && selected >= 0) fill(state);
    },
  };
};
