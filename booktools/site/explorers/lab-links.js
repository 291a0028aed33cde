// The lab's network as it stands in a link.
/* global sp */

// In a link, semicolons part a network's columns and commas their cells. lab/link.py writes the same.
const columns = () => [...sp.network.NODE_COLUMNS, ...sp.network.LINK_COLUMNS];
const usual = (column) => (column === "weight" ? 1 : sp.network.UNSET);

function write(value) {
  const cell = (item) => String(item).replace(/[%,;]/g, encodeURIComponent);
  return columns().map((c) => (value[c].every((item) => item === usual(c)) ? "" : value[c].map(cell).join(","))).join(";");
}

function read(text, { limits, rewiring }, explorer) {
  const parts = text.split(";").map((part) => (part ? part.split(",") : []));
  if (parts.length !== columns().length) return undefined;
  const cells = Object.fromEntries(columns().map((column, i) => [column, parts[i]]));
  const [n, m] = [cells.names.length, cells.source.length];
  sp.network.checkSize(n, m, limits);
  const value = { names: cells.names.map((name) => name.replace(/%2[5C]|%3B/g, decodeURIComponent)) };
  const isNode = (i) => Number.isInteger(i) && i >= 0 && i < n;
  const upTo = (most) => (x) => x === sp.network.UNSET || (x >= 0 && x <= most);
  const valid = {
    ...{ node_x: upTo(1000), node_y: upTo(1000), own_beta: upTo(0.999999), own_rho: upTo(1e300), own_attachment: upTo(1) },
    ...{ source: isNode, target: isNode, weight: (w) => w > 0 && w < Infinity },
  };
  for (const [column, fits] of Object.entries(valid)) {
    const length = sp.network.LINK_COLUMNS.includes(column) ? m : n;
    value[column] = cells[column].length ? cells[column].map((cell) => (cell.trim() ? Number(cell) : NaN)) : Array(length).fill(usual(column));
    if (value[column].length !== length || !value[column].every(fits)) return undefined;
  }
  const fixed = ["names", "source", "weight", "own_beta", "own_rho", "own_attachment"];
  if (rewiring && fixed.some((column) => String(value[column]) !== String(explorer.start.network[column]))) return undefined;
  const isNewLoop = (to, k) => to === value.source[k] && to !== explorer.start.network.target[k];
  if (rewiring && value.target.some(isNewLoop)) return undefined;
  return n && new Set(value.names).size === n ? value : undefined;
}

(sp.codecs ??= {}).network = { read, write };
