// Reads arithmetic as a student writes it, and says how it was read. docs/course.md has the rules.
/* exported Unreadable, readEntry */
class Unreadable extends Error {}

const LONGEST_ENTRY = 200;
const CLOSERS = { "(": ")", "[": "]", "{": "}" };
const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
const SPELLINGS = [
  [/[−–]/g, "-"],
  [/\*\*/g, "^"],
  [/[*·⋅∙]|\bx\b/gi, "×"],
  [/([\d)])x(?=[\d(])/gi, "$1×"],
  [/[⁄÷]/g, "/"],
  [/sqrt/gi, "√"],
  [/(\d)\s(?=\d{3}\b)/g, "$1"],
  [/[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+/g, (power) => `^(${[...power].map((sign) => "0123456789-"[RAISED.indexOf(sign)]).join("")})`],
];
const NAME_AND_EQUALS = /^(\\?\p{L}[\p{L}\p{N}_^*{}()' ]*)?[=≈]/u;
const TOKEN = /[\d.,]+(e[+-]?\d+)?|\p{L}+|\S/giu;
const isNumeral = (token) => /^[.,]?\d/.test(token);

function giveUp(why) {
  throw new Unreadable(why);
}

// "1,250" is a decimal to some readers and not to others, so the caller says which to prefer.
function numeral(token, commasGroup) {
  const decimal = /^(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(token);
  const grouped = /^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(token);
  if (!decimal && !grouped) giveUp(`“${token}” is not a number that I can read. Write it like 4.09 or 4,09.`);
  return Number(token.replaceAll(",", grouped && (commasGroup || !decimal) ? "" : "."));
}

// A piece of the entry. Its text brackets whatever a reader might have grouped in another way.
function piece(value, text, isWhole = false) {
  if (Number.isNaN(value)) giveUp("That takes a root of a negative number.");
  if (!Number.isFinite(value)) giveUp("That number is too large.");
  return { value, text, bracketed: isWhole ? text : `(${text})` };
}

function complainOf(token, previous) {
  if (token === undefined) giveUp(`A number is missing after “${previous}”.`);
  if (isNumeral(token)) giveUp("Give one number, or put a sign between the two. For one and a half, write 1 + 1/2.");
  if (/[=≈]/.test(token)) giveUp("Give one side of the equation only.");
  if (/[-+×/^%)\]}]/.test(token)) giveUp(`A number is missing before “${token}”.`);
  giveUp(`“${token}” is not a number or a sign that I know. Use numbers, + − * / ^, brackets and sqrt.`);
}

function checkBrackets(tokens) {
  const awaited = [];
  for (const token of tokens) {
    if (/[([{]/.test(token)) awaited.push(CLOSERS[token]);
    if (/[)\]}]/.test(token) && awaited.pop() !== token) giveUp(`The bracket “${token}” has no partner.`);
  }
  if (awaited.length) giveUp(`A closing bracket “${awaited.pop()}” is missing.`);
}

// Recursive descent, from the loosest operation to the tightest, with Python's order.
function evaluate(tokens, commasGroup) {
  let at = 0;
  const take = (...signs) => signs.includes(tokens[at]) && tokens[at++];
  const complain = () => complainOf(tokens[at], tokens[at - 1]);

  function sum() {
    let left = product();
    for (let sign; (sign = take("+", "-")); ) {
      const right = product();
      const value = sign === "+" ? left.value + right.value : left.value - right.value;
      const text = right.isSum || right.text.startsWith("-") ? right.bracketed : right.text;
      left = { ...piece(value, `${left.text} ${sign} ${text}`), isSum: true };
    }
    return left;
  }

  function product() {
    let left = signed();
    for (let last, sign; (sign = take("×", "/")) || /[√([{]/.test(tokens[at]); last = sign) {
      if (!sign && last === "/") giveUp("That can be read in two ways. Add brackets, as in 1/(2√2) or (1/2)√2.");
      const right = signed();
      if (sign !== "/") left = piece(left.value * right.value, `${left.bracketed} × ${right.bracketed}`);
      else if (right.value === 0) giveUp("That divides by zero.");
      else left = piece(left.value / right.value, `${left.bracketed}/${right.bracketed}`);
    }
    return left;
  }

  function signed() {
    if (take("+")) return signed();
    if (!take("-")) return power();
    const { value, bracketed } = signed();
    return piece(-value, `-${bracketed}`);
  }

  function power() {
    let base = operand();
    if (take("%")) base = piece(base.value / 100, `${base.bracketed}/100`);
    if (!take("^")) return base;
    const exponent = signed();
    if (base.value === 0 && exponent.value < 0) giveUp("That divides by zero.");
    return piece(base.value ** exponent.value, `${base.bracketed}^${exponent.bracketed}`);
  }

  function operand() {
    if (take("√")) {
      const { value, text } = tokens[at] === "-" ? signed() : operand();
      if (tokens[at] === "%") giveUp("That can be read in two ways. Add brackets, as in √(4%).");
      return piece(Math.sqrt(value), `√(${text})`, true);
    }
    if (take("(", "[", "{")) {
      const inside = sum();
      return take(")", "]", "}") ? inside : complain();
    }
    if (!isNumeral(tokens[at])) complain();
    const value = numeral(tokens[at++], commasGroup);
    return piece(value, String(value), true);
  }

  const whole = sum();
  return at < tokens.length ? complain() : whole;
}

function describe({ value, text }, unit) {
  const rounded = Number(value.toPrecision(6));
  const sign = Math.abs(rounded - value) <= 1e-12 * Math.abs(value) ? "=" : "≈";
  const result = text === String(value) ? text : `${text} ${sign} ${rounded}`;
  return result.replaceAll("-", "−") + (/^\p{L}/u.test(unit) ? ` ${unit}` : unit);
}

// Each thing that the entry could mean, as its `value` and its `text`. Throws Unreadable.
function readEntry(typed, unit = "") {
  if (typed.length > LONGEST_ENTRY) giveUp(`That is too long. Use at most ${LONGEST_ENTRY} characters.`);
  let entry = typed.trim().replace(NAME_AND_EQUALS, "");
  if (unit && entry.endsWith(unit)) entry = entry.slice(0, -unit.length);
  if (unit === "%" && entry.includes("%")) giveUp("This answer is in per cent already, so put % only at the end, or leave it out.");
  const tokens = SPELLINGS.reduce((text, [pattern, plain]) => text.replace(pattern, plain), entry).match(TOKEN);
  if (!tokens) giveUp("Type a number first.");
  checkBrackets(tokens);
  const [decimal, grouped] = [false, true].map((commasGroup) => evaluate(tokens, commasGroup));
  const meanings = decimal.value === grouped.value ? [decimal] : [decimal, grouped];
  return meanings.map((meaning) => ({ value: meaning.value, text: describe(meaning, unit) }));
}
