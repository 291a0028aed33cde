// Undo and redo, over every control of an explorer. A whole drag is one step.

const MOST_STEPS = 500;

sp.history = (explorer, onArrival) => {
  const [past, future] = [[], []];
  let present = explorer.values;

  explorer.root.addEventListener("sp-change", ({ detail }) => {
    if (!detail.final || Object.keys(present).every((name) => present[name] === explorer.values[name])) return;
    if (past.push(present) > MOST_STEPS) past.shift();
    future.length = 0;
    present = explorer.values;
  });

  const travel = (from, to, said) => () => {
    if (!from.length) return;
    to.push(present);
    explorer.set((present = from.pop()));
    onArrival(present);
    explorer.mark({ said, refused: false });
  };
  return { past, future, present: () => present, undo: travel(past, future, "Undone."), redo: travel(future, past, "Redone.") };
};
