// Reads and writes an edge list. What it accepts, read_network reads as the same network; where
// that would ask for an option or skip a title, this refuses. A browser test compares the two.
// What the names of columns mean is the `vocabulary` of reading/networks/direction.py.

const [SUPPLIER, BUYER] = [1, -1];
const OTHER_FORMATS = /^\s*(<(\?xml|graphml|gexf|html)|graph\s*\[|%|"?sep=|[{[]|\*|dl\s)/i;
const FOOTNOTE = /^(sources?|notes?|data|units?|quelle|fonte|fuente) ?: /i;
const HEAD_IT = "Make the first line source, target and, if there are weights, weight.";
const NAME_THEM = "Head the column that depends source, the one it depends on target, and any weights weight.";

const plain = (text) => text.replace(/\r\n?/g, "\n").replace(/[\ufeff\u200b]/g, "").replace(/[\xa0\u202f\u2009]/g, " ").normalize();
const key = (name) => name.toLowerCase().replace(/(.)[([][^([]*[)\]]$/u, "$1").replace(/[^\p{L}\p{N}]/gu, "");
const isTag = (cell) => /^[#%]+[^#%\s]/.test(cell);

function endColumns(names, vocabulary) {
  const keys = names.map(key);
  const once = (name) => keys.includes(name) && keys.indexOf(name) === keys.lastIndexOf(name);
  return vocabulary.ends.find((pair) => pair.every(once))?.map((name) => keys.indexOf(name));
}

function role(name, { suppliers, buyers }) {
  const holds = (words) => words.some((word) => key(name).includes(word));
  return holds(suppliers) - holds(buyers);
}

function tradingColumns(names, vocabulary) {
  const roles = names.map((name) => role(name, vocabulary));
  const found = [...roles.keys()].filter((i) => roles[i]);
  return found.length === 2 && roles[found[0]] !== roles[found[1]] ? found : undefined;
}

// As find_ends: the first column depends on the second, unless the links run backwards.
function findEnds(names, vocabulary) {
  const named = endColumns(names, vocabulary);
  if (named) return { ends: named };
  const left = [...names.keys()].filter((i) => ![...vocabulary.weights, ...vocabulary.bookkeeping].includes(key(names[i])));
  const onlyCandidates = left.length === 2 || (left[1] === 1 && names.length === 3);
  const ends = tradingColumns(names, vocabulary) ?? (onlyCandidates && left.slice(0, 2));
  if (!ends) return null;
  const [first, second] = ends.map((i) => role(names[i], vocabulary));
  if (first * second === SUPPLIER * BUYER) return { ends, backwards: first === SUPPLIER };
  return first !== second && (first === SUPPLIER || second === BUYER) ? null : { ends };
}

// Names such as supplier and buyer are a header, unless the rows below are named like that too.
function headsTrade([top, ...rest], vocabulary) {
  const ends = tradingColumns(top.cells, vocabulary);
  if (!ends || !rest.length || top.cells.some(sp.cells.isNumber)) return false;
  if (rest.some(({ cells }) => cells.some((cell) => cell && top.cells.includes(cell)) || ends.some((i) => role(cells[i] ?? "", vocabulary)))) return false;
  const worded = [...top.cells.keys()].filter((i) => rest.some(({ cells }) => cells[i] && !sp.cells.isNumber(cells[i])));
  if (worded.length < 2 && [0, 1].includes(top.cells.length - rest.length)) sp.cells.refuse(top, `may be a header or the start of a matrix. ${NAME_THEM}`);
  return true;
}

// The library warns of a mark that it does not know. Here there is no warning, so it is refused.
function checkOneWay([top, ...rest], { bothWays, oneWay, mostMarks }) {
  top.cells.forEach((name, i) => {
    if (!Object.hasOwn(bothWays, key(name))) return;
    const mark = ({ cells }) => cells[i] ?? "";
    const mutual = rest.find((row) => bothWays[key(name)].includes(mark(row).toLowerCase()));
    if (mutual) sp.cells.refuse(mutual, "is a link that runs both ways. Write it once in each direction, and delete that column.");
    const unknown = rest.find((row) => !oneWay.includes(mark(row).toLowerCase()));
    if (unknown && (key(name) === "directed" || new Set(rest.map(mark).filter(Boolean)).size <= mostMarks)) {
      sp.cells.refuse(unknown, `has “${mark(unknown).slice(0, 40)}” under ${name}, which may mean that it runs both ways. Write such links once in each direction, and rename that column.`);
    }
  });
}

function withoutComments(rows, delimiter, vocabulary) {
  const marked = (row) => /^[#%]/.test(row.cells[0]);
  if (!rows.some(marked)) return rows;
  const labels = new Set(rows.flatMap((row) => (marked(row) ? row.cells.slice(1).filter(isTag) : row.cells)));
  return rows.filter((row) => {
    const [first, second] = row.cells;
    if (!marked(row)) return true;
    if (!endColumns(row.cells, vocabulary) && !/undirected|^%+ *(sym|bip|asym)/i.test(row.cells.join(" "))) {
      if (second === undefined || (delimiter === " " && /^[#%]+$/.test(first))) return false;
      if (isTag(first) && (labels.has(first) || isTag(second))) return true;
    }
    return sp.cells.refuse(row, "is not a plain comment. Delete it, or remove the sign at its start.");
  });
}

// Writing source and target over a header such as supplier, firm would turn every link round.
function suppliersFirst({ cells }, vocabulary) {
  return role(cells[0], vocabulary) > role(cells[1], vocabulary);
}

// Refuse a list with no header if its first line might be one, or if it might be a matrix.
function checkHeaderless([top, ...rest], blanks, delimiter, vocabulary) {
  const { isNumber, refuse } = sp.cells;
  const [width, height] = [top.cells.length, rest.length + 1];
  const header = ["source", "target", "weight"].slice(0, width).join(delimiter);
  const ask = (problem) => (suppliersFirst(top, vocabulary) ? refuse(top, `${problem} ${NAME_THEM}`) : refuse(top, problem, header));
  const [firsts, seconds] = [0, 1].map((column) => rest.map((row) => row.cells[column] ?? ""));
  const numbered = !rest.length || 2 * seconds.filter(isNumber).length > seconds.length;
  const labelsOnTop = !top.cells.slice(1).every(isNumber) || ["0,1,2", "1,2,3"].includes(String(top.cells));
  const heights = [width, width + labelsOnTop, width - !firsts.every(isNumber)];
  if (numbered && ((height > 1 && heights.includes(height)) || height + blanks === top.length)) ask("may be a link or the start of a matrix. A header would settle it.");
  const [ends, labels] = [top.cells.slice(0, 2), [...firsts, ...seconds]];
  if (!rest.length || ends.some((name) => labels.includes(name)) || [...ends, ...labels].every(isNumber)) return;
  const weighted = width === 3 && isNumber(top.cells[2]) && !/^(19|20)\d\d$/.test(top.cells[2]);
  if (!weighted || ends.every(isNumber) !== labels.every(isNumber)) ask("may be a header or a link.");
}

// The columns of the source, the target and the weight, if the first row names them.
function namedColumns(rows, delimiter, vocabulary) {
  const { isNumber, refuse } = sp.cells;
  const [top, ...rest] = rows;
  const keys = top.cells.map(key);
  const isWeight = (name) => vocabulary.weights.includes(key(name));
  const namesWeight = ({ cells }) => cells.slice(2).some(isWeight) && !cells.some(isNumber);
  let found = findEnds(top.cells, vocabulary);
  if (!endColumns(top.cells, vocabulary)) {
    const late = rest.slice(0, 30).find((row) => endColumns(row.cells, vocabulary) || namesWeight(row));
    if (late) refuse(top, `stands above the header on line ${late.line}. Delete it or move it down.`);
    if (!headsTrade(rows, vocabulary)) {
      if (!top.cells.slice(1).some(isWeight)) return null;
      if (!namesWeight(top) || keys.length !== 3) found = null;
    }
  }
  if (!found) refuse(top, `does not say which column depends on which. ${NAME_THEM}`);
  const { ends, backwards } = found;
  if (delimiter === " " && Math.abs(ends[0] - ends[1]) > 1) refuse(top, `may be a title or a header. ${NAME_THEM}`);
  checkOneWay(rows, vocabulary);
  const others = [...keys.keys()].filter((i) => !ends.includes(i) && keys[i] !== "directed");
  const weights = [(i) => keys[i] === "weight", (i) => isWeight(keys[i])].map((test) => others.filter(test)).find((some) => some.length) ?? [];
  const numeric = (i) => !vocabulary.bookkeeping.includes(keys[i]) && rest.some((row) => /\p{Nd}/u.test(row.cells[i] ?? "") && isNumber(row.cells[i].replace(/^[$€£¥% ]+|[$€£¥% ]+$/g, "")));
  if (weights.length > 1 || (!weights.length && others.some(numeric))) refuse(top, "does not say which column holds the weights. Call just one of them weight.");
  return { ends, backwards, weighed: weights[0] };
}

// A matrix's first row lists the labels that begin the rows below it.
function checkNoMatrix(rows) {
  rows.slice(0, 30).forEach((row, at) => {
    const size = rows.length - at - 1;
    if (size < 2 || ![size, size + 1].includes(row.cells.length) || row.cells.every(sp.cells.isNumber)) return;
    const side = rows.slice(at + 1).map(({ cells }) => cells[0]);
    if (String(side.sort()) === String(row.cells.slice(-size).sort())) sp.cells.refuse(row, "may begin a matrix. If it is a link, move it to the end of the list.");
  });
}

function read(typed, { limits, vocabulary }) {
  const { refuse, split, weights } = sp.cells;
  // Lines are counted before they are split, so that a huge paste is refused at once.
  if (typed.split("\n", 2 * limits.links).length === 2 * limits.links) sp.network.checkSize(0, Infinity, limits);
  const text = plain(typed);
  const { rows: all, delimiter } = split(text, (names) => endColumns(names, vocabulary));
  const rows = withoutComments(all.filter((row) => row.cells.length), delimiter, vocabulary);
  if (!rows.length) throw new sp.Refusal("The list is empty. Write one link on each line, such as A,B,1.");
  if (OTHER_FORMATS.test(text)) refuse(all.find((row) => row.cells.length), `begins like a file of another kind. ${HEAD_IT}`);
  const top = rows[0];
  if (/[\s,;]\{.*\}/.test(text.split("\n")[top.line - 1])) refuse(top, `looks like networkx's format. ${HEAD_IT}`);
  const named = namedColumns(rows, delimiter, vocabulary);
  if (!named && top.cells.length > 3) {
    refuse(top, `has ${top.cells.length} cells, where a link has two names and perhaps a weight. For a matrix, use the notebook of the chapter “Your own network”.`);
  }
  const { ends: [from, to], backwards, weighed } = named ?? { ends: [0, 1], weighed: top.cells.length > 2 ? 2 : undefined };
  const body = rows.slice(named ? 1 : 0);
  if (!body.length) refuse(top, "is a header with no links below it.");
  for (const row of body) {
    const [a, b] = [row.cells[from], row.cells[to]];
    if (!a || !b) refuse(row, "needs two names: the node that depends, and the node it depends on.");
    if (row.cells.length > top.cells.length) refuse(row, `has ${row.cells.length} cells, but line ${top.line} has ${top.cells.length}. A name that holds the separator needs quotes.`);
    if (named && a === top.cells[from] && b === top.cells[to]) refuse(row, "repeats the header.");
    if (FOOTNOTE.test(a) && row !== body[0] && !body.some(({ cells }) => cells[to] === a)) refuse(row, "looks like a footnote. Delete it.");
  }
  if (!named) checkHeaderless(rows, all.filter((row) => !row.cells.length && row.length > 1).length, delimiter, vocabulary);
  checkNoMatrix(rows);

  const amounts = weighed === undefined ? body.map(() => 1) : weights(body, weighed, delimiter);
  const [nodes, links] = [new Map(), new Map()];
  const index = (name) => nodes.get(name) ?? nodes.set(name, nodes.size).size - 1;
  body.forEach((row, k) => {
    const ends = [index(row.cells[from]), index(row.cells[to])];
    if (backwards) ends.reverse();
    const total = (links.get(String(ends))?.[2] ?? 0) + amounts[k];
    if (total === Infinity) refuse(row, "makes a weight too large. Use a larger unit.");
    if (total) links.set(String(ends), [...ends, total]);
  });
  sp.network.checkSize(nodes.size, links.size, limits);
  const [source, target, weight] = [0, 1, 2].map((column) => [...links.values()].map((link) => link[column]));
  return { names: [...nodes.keys()], source, target, weight };
}

// A link of weight 0 only names a node: one that has no link, or that would pass for a comment.
function write({ names, source, target, weight }) {
  const cells = names.map((name) => (/[",;|\t]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name));
  const [depending, dependedOn] = [new Set(source), new Set(target)];
  const unnamed = [...names.keys()].filter((i) => !dependedOn.has(i) && (!depending.has(i) || isTag(names[i])));
  const lines = source.map((i, k) => `${cells[i]},${cells[target[k]]},${weight[k]}`);
  return ["source,target,weight", ...lines, ...unnamed.map((i) => `${cells[i]},${cells[i]},0`)].join("\n");
}

sp.edgeList = { plain, read, write };
