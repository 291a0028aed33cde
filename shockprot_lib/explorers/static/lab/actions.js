// What the reader can do to the network, whether by pointer, keyboard or form.

const NOTHING = { selected: -1, link: -1 };

sp.networkControl = (explorer) => explorer.spec.controls.find(({ kind }) => kind === "network");

// Makes an edit and says so, or says why not. Returns whether it was made. The mark `last` lets
// the views tell what it did to λ, and `why`, where that could mislead.
sp.edit = (explorer, change, said, { why = "", ...marks } = {}) => {
  try {
    const [before, network] = [explorer.root.state, change(explorer.values.network)];
    explorer.set({ network });
    explorer.mark({ ...marks, said, refused: false, last: { before, said, why } });
    return true;
  } catch (error) {
    if (!(error instanceof sp.Refusal)) throw error;
    explorer.mark({ said: error.message, refused: true });
    return false;
  }
};

sp.actions = (explorer) => {
  const { limits, rewiring } = sp.networkControl(explorer);
  const net = sp.network;
  const edit = (...how) => sp.edit(explorer, ...how);
  const now = () => explorer.values.network;
  const name = (node) => now().names[node];
  const ends = (link) => `${name(now().source[link])} → ${name(now().target[link])}`;
  const count = () => now().names.length;
  // Any node at all, even one with no link, changes what an average is taken over.
  const averaging = (n, worth) =>
    explorer.root.state.objective === "mean" && n > 1 ? `The mean is now over ${n} nodes, so each counts for ${worth}.` : "";
  const added = () => ({ selected: count(), link: -1, why: averaging(count() + 1, "less") });

  return {
    select: (selected, link = -1) => explorer.mark({ selected, link, held: -1, said: "", refused: false }),
    addNode: (place) => edit((network) => net.addNode(network, limits, place), "Added a node.", added()),
    addLinkedNode: (from, place) =>
      edit((network) => net.addLink(net.addNode(network, limits, place), limits, from, count()), `Added a node on which ${name(from)} depends.`, added()),
    removeNode: (node) =>
      edit((network) => net.removeNode(network, node), `Deleted ${name(node)}.`, { ...NOTHING, pointed: -1, why: averaging(count() - 1, "more") }),
    rename: (node, text) => edit((network) => net.rename(network, node, text), `Renamed ${name(node)}.`),
    addLink: (from, to) =>
      edit((network) => net.addLink(network, limits, from, to), `Linked ${name(from)} → ${name(to)}.`, { selected: from, link: now().source.length }),
    removeLink: (link) => edit((network) => net.removeLink(network, link), `Removed ${ends(link)}.`, { link: -1, pointed_link: -1 }),
    reweigh: (link, weight) => edit((network) => net.reweigh(network, link, weight), `${ends(link)} weighs ${weight}.`),
    redirect: (link, to) =>
      edit((network) => net.redirect(network, link, to, rewiring), `Moved ${ends(link)} to ${name(to)}.`, { selected: now().source[link], link: -1 }),

    // NaN hands the node back to the slider.
    setOwn(node, parameter, value) {
      const most = explorer.spec.controls.find((control) => control.name === parameter).most;
      const change = (network) => {
        if (value < 0 || value > most) throw new sp.Refusal(`That takes a number ${most > 1 ? "of 0 or more" : most < 1 ? "from 0 to just under 1" : "from 0 to 1"}.`);
        return net.changed(network, `own_${parameter}`, node, Number.isNaN(value) ? net.UNSET : value);
      };
      return edit(change, Number.isNaN(value) ? `${name(node)} follows the slider.` : `${name(node)} has its own value.`);
    },

    place(node, [x, y], final) {
      explorer.set({ network: net.changed(net.changed(now(), "node_x", node, x), "node_y", node, y) }, final);
    },
  };
};
