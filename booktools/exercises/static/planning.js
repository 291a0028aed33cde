// Chooses what a run needs: the other boxes that the code builds on, and the chapter's statements.
/* global BUILT */
/* exported plan */

const TITLES = { scipy: "SciPy", matplotlib: "Matplotlib" };
const analysed = new Map();

// Python says which names each box sets and reads. Code that does not compile has none.
async function analyse(python, cells) {
  const fresh = cells.map(({ source }) => source).filter((source) => !analysed.has(source));
  if (fresh.length) {
    const texts = JSON.stringify(JSON.stringify(fresh));
    const then = `${BUILT.names}\nimport json\nresult = [names_in_draft(text) for text in json.loads(${texts})]`;
    const { value, text } = await python.run({ then });
    if (!value) throw new Error(text);
    fresh.forEach((source, i) => analysed.set(source, value[i]));
  }
  return cells.map((cell) => ({ ...cell, ...(analysed.get(cell.source) ?? { sets: [cell.name], reads: [] }) }));
}

// The cells of these functions, after those that they read from. Also the names left to the chapter.
function follow(cells, functions, isImported) {
  const wanted = cells.filter(({ name }) => functions.includes(name));
  const used = new Set(wanted);
  const open = new Set();
  for (const cell of used) {
    for (const name of cell.reads) {
      const setters = cells.filter((other) => other !== cell && other.sets.includes(name));
      const setter = setters.find((other) => other.name === name) ?? setters[0];
      if (setter && !isImported(name)) used.add(setter);
      else open.add(name);
    }
  }
  return { used: [...cells.filter((cell) => used.has(cell) && !wanted.includes(cell)), ...wanted], open };
}

// `request` is for Python. `refusal` stands in its place if the code reads what only the notebook has.
async function plan(python, recipe, cells, functions) {
  // A box that imports NumPy once more should not become a part of all the others.
  const isImported = (name) => recipe.steps.some((step) => step.startsWith("import ") && step.endsWith(` ${name}`));
  const { used, open } = follow(await analyse(python, cells), functions, isImported);
  const names = [...open].filter((name) => Object.hasOwn(recipe.offered, name));
  for (const name of names) {
    const lacking = recipe.offered[name].packages.find((one) => !recipe.loadable.includes(one));
    if (lacking) {
      const cause = `In this chapter, \`${name}\` depends on ${TITLES[lacking] ?? lacking}, which the site does not have.`;
      return { used, refusal: `Your code uses \`${name}\`, so it needs the notebook.\n${cause} To have your function marked here, leave that name out.` };
    }
  }
  const setups = [recipe.required, ...names.map((name) => recipe.offered[name])];
  const steps = [...new Set(setups.flatMap((setup) => setup.steps))].sort((a, b) => a - b);
  const request = {
    packages: [...new Set(setups.flatMap((setup) => setup.packages))],
    setup: steps.map((step) => recipe.steps[step]),
    cells: used.map(({ name, source }) => ({ name, source })),
    then: recipe.then,
  };
  return { used, request };
}
