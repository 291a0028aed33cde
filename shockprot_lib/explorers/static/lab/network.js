// The value of a network control, and the edits to it. An edit returns a new value that shares its
// unchanged columns with the old one, which is how undo stays cheap and a drag avoids a solve.

const UNSET = -1; // A place not yet chosen, or a parameter that follows its slider.
const NODE_COLUMNS = ["names", "node_x", "node_y", "own_beta", "own_rho", "own_attachment"];
const LINK_COLUMNS = ["source", "target", "weight"];

// What the reader asked for cannot be done. Its message is for them.
class Refusal extends Error {}

const over = (columns, make) => Object.fromEntries(columns.map((column) => [column, make(column)]));
const changed = (network, column, at, value) => ({ ...network, [column]: network[column].map((old, i) => (i === at ? value : old)) });
const keepLinks = (network, keep) => ({ ...network, ...over(LINK_COLUMNS, (c) => network[c].filter((_, k) => keep(k))) });
const findLink = (network, from, to) => network.source.findIndex((i, k) => i === from && network.target[k] === to);

function checkSize(nodes, links, limits) {
  const [count, most, what] = nodes > limits.nodes ? [nodes, limits.nodes, "nodes"] : [links, limits.links, "links"];
  if (count <= most) return;
  throw new Refusal(`The lab takes up to ${most.toLocaleString("en")} ${what}. For more, use the notebook of the chapter “Your own network”.`);
}

function freshName(names) {
  const numbered = names.every((name) => /^\d+$/.test(name));
  for (let i = 0; ; i++) {
    const name = numbered ? String(i + 1) : String.fromCharCode(65 + (i % 26)) + (i < 26 ? "" : Math.floor(i / 26) + 1);
    if (!names.includes(name)) return name;
  }
}

function addNode(network, limits, [node_x, node_y] = [UNSET, UNSET]) {
  checkSize(network.names.length + 1, 0, limits);
  const node = { names: freshName(network.names), node_x, node_y };
  return { ...network, ...over(NODE_COLUMNS, (c) => [...network[c], node[c] ?? UNSET]) };
}

function removeNode(network, node) {
  if (network.names.length === 1) throw new Refusal("A network needs at least one node.");
  const kept = keepLinks(network, (k) => network.source[k] !== node && network.target[k] !== node);
  return {
    ...kept,
    ...over(NODE_COLUMNS, (c) => network[c].filter((_, i) => i !== node)),
    ...over(["source", "target"], (c) => kept[c].map((i) => i - (i > node))),
  };
}

function rename(network, node, typed) {
  const name = sp.edgeList.plain(typed).trim();
  if (!name) throw new Refusal("A node needs a name.");
  if (/^[#%]+(\s|$)|\p{Cc}|\p{Cs}|[\u2028\u2029]/u.test(name)) throw new Refusal(`An edge list could not hold the name “${name}”.`);
  if (network.names.some((other, i) => other === name && i !== node)) throw new Refusal(`Another node is called “${name}”.`);
  return changed(network, "names", node, name);
}

function addLink(network, limits, from, to) {
  if (findLink(network, from, to) >= 0) throw new Refusal(`${network.names[from]} already depends on ${network.names[to]}.`);
  checkSize(0, network.source.length + 1, limits);
  // A weight of 1 would vanish among weights in millions, so a new link gets a typical one.
  const weight = [...network.weight].sort((a, b) => a - b)[(network.weight.length - 1) >> 1] ?? 1;
  const link = { source: from, target: to, weight };
  return { ...network, ...over(LINK_COLUMNS, (c) => [...network[c], link[c]]) };
}

const removeLink = (network, link) => keepLinks(network, (k) => k !== link);

function reweigh(network, link, weight) {
  if (!(weight > 0 && weight < Infinity)) throw new Refusal("A weight is a number above 0. To be rid of the link, remove it.");
  return changed(network, "weight", link, weight);
}

// A puzzle counts moves link by link, so there two links with the same ends stay apart.
function redirect(network, link, to, inPuzzle) {
  const from = network.source[link];
  if (inPuzzle && to === from) throw new Refusal("A link must lead to another node.");
  const twin = findLink(network, from, to);
  if (inPuzzle || twin < 0 || twin === link) return changed(network, "target", link, to);
  return removeLink(reweigh(network, twin, network.weight[twin] + network.weight[link]), link);
}

// The network of an edge list. Nodes that were there before keep their places and parameters.
function replaced(network, edges) {
  const before = edges.names.map((name) => network.names.indexOf(name));
  return { ...over(NODE_COLUMNS, (c) => before.map((i) => network[c][i] ?? UNSET)), ...edges };
}

sp.Refusal = Refusal;
sp.network = {
  ...{ UNSET, NODE_COLUMNS, LINK_COLUMNS, checkSize, findLink, changed },
  ...{ addNode, removeNode, rename, addLink, removeLink, reweigh, redirect, replaced },
};
