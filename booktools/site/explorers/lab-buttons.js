// Gives each thing to try on the lab's page a button that sets it up.
/* global sp */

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
