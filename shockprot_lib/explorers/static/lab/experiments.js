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
