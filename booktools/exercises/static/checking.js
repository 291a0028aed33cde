// Has Python mark a box, or run one of the book's cells on the student's functions.
/* global load, plan, replyOf, drawTables, drawSlider */
/* exported prepare, check, show */

const busy = new Map();

// Python, with these packages. It throws a sentence if it cannot be had.
async function started(page, packages, reply) {
  if (!page.pythonScript) throw new Error("This copy of the site was built without Python.");
  await load(page.pythonScript);
  const python = globalThis.shockprotPython;
  if (python.unavailable()) throw new Error(python.unavailable());
  try {
    await python.start({ packages, onProgress: (amounts) => reply.progress(amounts) });
  } finally {
    reply.endProgress();
  }
  return python;
}

function apologise(reply, failure) {
  const way = "Your code is still here. To have it marked, press “Download notebook”: the notebook has your code in it.";
  reply.say("unavailable", `${failure.message}\n${way}`);
}

async function attempt(root, page, reply, functions, exercise) {
  const recipe = await load(root.dataset.recipe);
  const python = await started(page, recipe.required.packages, reply);
  const written = page.boxes.map((box) => [box, box.code]);
  const cells = written.map(([{ name }, source]) => ({ name, source }));
  const { used, request, refusal } = await plan(python, recipe, cells, functions);
  const basis = written.filter(([box]) => used.some(({ name }) => name === box.name));
  if (refusal) return { outcome: "needs notebook", text: refusal, basis };
  await started(page, request.packages, reply);
  // The student's own imports may start another download.
  const onProgress = (amounts) => (amounts.loaded < amounts.total ? reply.progress(amounts) : reply.endProgress());
  const result = await python.run({ ...request, exercise, onProgress }).finally(() => reply.endProgress());
  const marked = result.line && { box: page.boxes.find((box) => box.name === result.line.name), number: result.line.number };
  return { ...result, basis, marked };
}

// A press during a run counts only if the code has changed, so that endless loops do not queue up.
async function alone(root, page, words, work) {
  const code = () => page.boxes.map((box) => box.code).join("\0");
  if (busy.has(root)) {
    busy.set(root, code());
    return;
  }
  const reply = replyOf(root);
  const begun = code();
  busy.set(root, begun);
  reply.say("waiting", words);
  try {
    await work(reply);
  } catch (failure) {
    apologise(reply, failure);
  }
  const isAskedAgain = busy.get(root) !== begun;
  busy.delete(root);
  if (isAskedAgain) await alone(root, page, words, work);
}

// At the student's first keystroke, so that Python is there by the time the function is written.
async function prepare(root, page) {
  load(root.dataset.notebook).catch(() => {}); // The way out, should the connection break.
  if (navigator.connection?.saveData) return;
  const reply = replyOf(root);
  try {
    await started(page, (await load(root.dataset.recipe)).required.packages, reply);
  } catch (failure) {
    apologise(reply, failure);
  }
}

function check(root, page) {
  const name = root.dataset.exercise;
  return alone(root, page, "Checking your code…", async (reply) => {
    const result = await attempt(root, page, reply, [name], name);
    reply.say(result.outcome, result.text, result);
  });
}

function show(root, page) {
  const functions = root.dataset.waits.split(" ");
  return alone(root, page, "Running your code…", async (reply) => {
    const missing = [];
    const basis = [];
    for (const { name, root: box } of page.boxes.filter(({ name }) => functions.includes(name))) {
      const verdict = await attempt(box, page, reply, [name], name);
      basis.push(...verdict.basis);
      if (verdict.outcome !== "passed") missing.push(`\`${name}\` (${verdict.outcome})`);
    }
    if (missing.length) {
      reply.say("not attempted", `○ This is waiting for your ${missing.join(", ")}.`, { basis });
      return;
    }
    const result = await attempt(root, page, reply, functions, null);
    result.basis.push(...basis);
    if (!result.value) {
      reply.say(result.outcome, result.text, result);
      return;
    }
    const made = root.dataset.shows === "slider" ? [drawSlider(result.value)] : drawTables(result.value.tables, result.text);
    reply.say("made", `Made with your ${functions.map((name) => `\`${name}\``).join(", ")}.`, { basis: result.basis, made });
  });
}
