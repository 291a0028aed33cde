// Sets the lab up for an example or a thing to try, as lab/examples.py lists them.
/* global sp */

sp.setUp = async (explorer, { example, values, tool, note, fires }) => {
  const base = sp.networkControl(explorer).examples.find(({ title }) => title === example);
  explorer.editor.start({ ...base?.values, ...values }, tool);
  explorer.mark({ selected: -1, link: -1, said: note, refused: false });
  await explorer.root.drawn;
  // On a slide the shocks are hidden.
  if (fires && explorer.root.querySelector(".sp-shocks").offsetParent) explorer.stream();
  else if (example) explorer.editor.reveal();
};

// The buttons are made here, so that a notebook, or a page with no scripts, has none that is dead.
sp.offerExperiments = (explorer, experiments) => {
  const headings = [...(explorer.root.closest("article")?.querySelectorAll("#things-to-try li strong") ?? [])];
  const button = (textContent) => Object.assign(document.createElement("button"), { type: "button", textContent });
  const undo = button("Undo the set-up");
  let before;

  for (const experiment of experiments) {
    const item = headings.find((heading) => heading.textContent === `${experiment.title}.`)?.closest("li");
    if (!item) continue;
    const [row, start] = [sp.dom.fromMarkup(`<div class="sp-experiment"></div>`), button("Set it up")];
    start.setAttribute("aria-label", `Set it up: ${experiment.title}`);
    start.addEventListener("click", () => {
      before = [explorer.values, explorer.editor.tool];
      row.append(undo);
      sp.setUp(explorer, experiment);
    });
    row.append(start);
    item.append(row);
  }
  undo.addEventListener("click", () => {
    undo.remove();
    explorer.editor.start(...before);
    explorer.mark({ said: "The lab is as it was before the set-up." });
    explorer.editor.reveal();
  });
};
