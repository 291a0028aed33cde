// Splits pasted text into cells and reads their numbers, by the rules of shockprot_lib/reading.

const spelling = (mark, groups) =>
  new RegExp(`^[-+−]?(?:(?:\\p{Nd}+|[1-9]\\d{0,2}(?:[${groups}]\\d{3})+)(?:[${mark}]\\p{Nd}*)?|[${mark}]\\p{Nd}+)(?:[eE][-+−]?\\d+)?$`, "u");
const SPELLING = { ".": spelling(".", ", '’"), ",": spelling(",", ". '’") };
const marksOf = (cell) => [".", ","].filter((mark) => SPELLING[mark].test(cell));
const isNumber = (cell) => marksOf(cell).length > 0;

// A `header` is a first line that would settle the matter.
function refuse({ line }, problem, header) {
  throw Object.assign(new sp.Refusal(`Line ${line} ${problem}`), { line, header });
}

function findDelimiter(texts, isHeader) {
  const lines = texts
    .slice(0, 200)
    .filter((text) => text.trim() && !/^ *[#%]+(\s|$)/.test(text))
    .map((text) => text.replace(/^ +| +$/g, "").replace(/"[^"]*"/g, (quoted) => quoted.replace(/[\s;|,"]/g, "")));
  const split = new Map([..."\t;|,"].map((d) => [d, lines.filter((text) => text.includes(d))]));
  // A tab beside another delimiter is padding, and a comma between spaces is a decimal mark.
  split.set("\t", split.get("\t").filter((text) => text.replace(/\s*([,;])\s*/g, "$1").trim().includes("\t")));
  const spaced = lines.length > 1 && lines.every((text) => /\S\s+\S/.test(text));
  for (const [d, found] of split) if (!(spaced && found.length === 1) && found.slice(0, 20).some((text) => isHeader(text.split(d)))) return d;
  const words = split.get(",").map((text) => text.trim().split(/\s+/));
  if (words.every((row) => row.length > 2 && row.every((word) => !word.includes(",") || isNumber(word)))) split.set(",", []);
  const most = Math.max(...[...split.values()].map((found) => found.length));
  if (!most || (most <= lines.length / 2 && most < lines.filter((text) => /\S\s+\S/.test(text)).length)) return " ";
  const best = [...split.keys()].filter((d) => split.get(d).length === most);
  if (best.length === 1 || best[0] === "\t") return best[0];
  const numbers = best.map((d) => split.get(d).slice(0, 20).flatMap((text) => text.split(d)).filter((cell) => isNumber(cell.trim())).length);
  if (!Math.max(...numbers)) refuse({ line: 1 }, `can be split at “${best[0]}” or at “${best[1]}”. Put the header source${best[0]}target above it.`);
  return best[numbers.indexOf(Math.max(...numbers))];
}

// Each line's number and its cells, up to the last that holds something.
function split(text, isHeader) {
  const texts = text.split("\n");
  const delimiter = findDelimiter(texts, isHeader);
  const cell = new RegExp(` *(?:"((?:[^"]|"")*)" *?|(?![ "])([^${delimiter}]*))([${delimiter}]|$)`, "y");
  const rows = texts.map((written, i) => {
    const row = { line: i + 1, cells: [] };
    if (/[^\P{Cc}\t]|\p{Cs}|[\u2028\u2029]/u.test(written)) refuse(row, "holds a control character.");
    const tidy = delimiter === " " ? written.replace(/[ \t]+/g, " ") : written;
    const line = /^[#%]+ /.test(tidy) ? tidy.replaceAll('"', "") : tidy;
    cell.lastIndex = 0;
    for (let found = [, , , delimiter]; found[3]; ) {
      found = cell.exec(line) ?? refuse(row, 'has a stray quotation mark. Put quotes around a whole name, and write a quote inside it as "".');
      row.cells.push((found[1]?.replaceAll('""', '"') ?? found[2]).trim());
    }
    row.length = row.cells.length;
    while (row.cells.at(-1) === "") row.cells.pop();
    return row;
  });
  return { rows, delimiter };
}

// The first number that can be read in only one way sets the decimal mark for the column.
function weights(rows, column, delimiter) {
  const cellOf = (row) => row.cells[column] ?? "";
  const marked = rows.filter((row) => /[.,]/.test(cellOf(row)));
  const clear = marked.find((row) => marksOf(cellOf(row)).length === 1);
  const doubtful = !clear && marked.find((row) => isNumber(cellOf(row)) && (cellOf(row).includes(",") || delimiter === ";"));
  if (doubtful) refuse(doubtful, `has the weight ${cellOf(doubtful)}, whose mark may be a decimal one or may part thousands. Add a 0 at its end, or remove the mark.`);
  const mark = clear ? marksOf(cellOf(clear))[0] : ".";
  return rows.map((row) => {
    const cell = cellOf(row);
    if (!cell) refuse(row, "has no weight, though the first line has a column for one.");
    const digits = cell.replace(mark === "." ? /[, '’]/g : /[. '’]/g, "").replace(",", ".").replaceAll("−", "-");
    const value = SPELLING[mark].test(cell) ? Number(digits) : NaN;
    if (!Number.isFinite(value)) refuse(row, `has “${cell.slice(0, 40)}” for a weight. Write a number such as 2 or 0${mark}5.`);
    if (value < 0) refuse(row, `has the negative weight ${cell}.`);
    return value;
  });
}

sp.cells = { isNumber, refuse, split, weights };
