// In Jupyter an explorer's controls are ipywidgets, and Python sends their values here. Pointing
// in a picture asks Python to move them. The lab has its own controls, so there the values travel both ways.
function renderPanels(model, el) {
  el.innerHTML = model.get("body");
  const { show, stop } = globalThis.shockprot.mount(el, model.get("spec"), model.get("values"));
  model.on("change:values", () => show(model.get("values")));
  globalThis.shockprot.followPointer(el, model.get("spec"), (values) => model.send(values));
  return stop;
}

function renderLab(model, el) {
  el.innerHTML = model.get("page");
  const root = el.firstElementChild;
  root.dataset.lmSuppressShortcuts = "true"; // Or JupyterLab would take the keys for its own.
  const { spec, values } = JSON.parse(root.querySelector("script").textContent);
  const explorer = globalThis.shockprot.run(root, spec, values);
  const differ = () => JSON.stringify(model.get("values")) !== JSON.stringify(explorer.values);
  const receive = () => differ() && explorer.set(model.get("values"));
  receive();
  model.on("change:values", receive);
  root.addEventListener("sp-change", ({ detail }) => {
    if (!detail.final || !differ()) return;
    model.set("values", explorer.values);
    model.save_changes();
  });
  return explorer.stop;
}

export default { render: ({ model, el }) => (model.get("page") ? renderLab : renderPanels)(model, el) };
