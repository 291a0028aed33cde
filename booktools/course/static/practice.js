// A practice problem marks a number, names the slip behind a wrong one, and deals new numbers.
function awakenPractice(box) {
  const { tolerance, unit, sets } = JSON.parse(box.dataset.marking);
  const [hint, key, slips] = [".sp-hint", ".sp-key", ".sp-slips"].map((name) => box.querySelector(name));
  const changing = (root) => [".sp-given", ".sp-worked"].map((name) => root.querySelector(name));
  const waiting = box.querySelectorAll("script");
  const dealt = [changing(box)];
  const reply = replyArea();
  const counter = element("span", { className: "sp-counter", role: "status" });
  const memory = memoryOf(box, startAgain);
  const isSet = (index) => Number.isInteger(index) && index in sets;
  let current = 0;

  function remembered() {
    const { set, typed, solved } = memory.read();
    return {
      set: isSet(set) ? set : 0,
      typed: typed instanceof Object ? { ...typed } : {},
      solved: Array.isArray(solved) ? [...new Set(solved.filter(isSet))] : [],
    };
  }

  // The record is read again first, since another tab may have added to it.
  function keep(text) {
    const { typed, solved } = remembered();
    if (text) typed[current] = text;
    if (text && reply.dataset.verdict === "right" && !solved.includes(current)) solved.push(current);
    memory.write({ set: current, typed, solved });
    count();
  }

  function count() {
    const { length } = remembered().solved;
    const text = `Set ${current + 1} of ${sets.length}${length ? `, ${length} solved` : ""}`;
    if (counter.textContent !== text) counter.textContent = text; // Or it would be read out again.
  }

  function answer(value) {
    const within = (margin) => (target) => Math.abs(value - target) <= margin * Math.abs(target);
    const [right, ...wrong] = sets[current];
    const slip = wrong.findIndex(within(tolerance));
    const say = (verdict, headline, text) => reply.say(verdict, headline, element("p", {}, text));
    if (within(tolerance)(right)) say("right", "Right.", "Compare your working with the solution, or try new numbers.");
    else if (slip >= 0) reply.say("wrong", "A common slip.", slips.children[slip].cloneNode(true));
    else if (within(3 * tolerance)(right)) say("wrong", "Nearly.", "If you rounded, keep more digits: three significant figures, or a fraction.");
    else say("wrong", "Not yet.", hint.open ? "Check each step, or open the worked solution." : "Check each step, or open the hint.");
    key.hidden &&= reply.dataset.verdict !== "right";
    announceContent(box);
  }

  function deal(index) {
    if (!dealt[index]) {
      const holder = element("template", { innerHTML: waiting[index - 1].text });
      dealt[index] = changing(holder.content);
    }
    changing(box).forEach((old, part) => old.replaceWith(dealt[index][part]));
    current = index;
    count();
    key.open = false;
    key.hidden = !hint.open;
    form.show(remembered().typed[index]);
    announceContent(box);
  }

  function startAgain() {
    hint.open = false;
    deal(0);
  }

  const form = numberForm({ label: "Your answer", unit, reply, target: () => sets[current][0], answer, keep });
  const another = button("New numbers", () => {
    deal((current + 1) % sets.length);
    keep();
  });
  hint.before(form, reply);
  key.after(element("div", { className: "sp-form sp-deal" }, another, counter));
  // The solution is offered after the hint, or after a right answer.
  hint.addEventListener("toggle", () => (key.hidden &&= !hint.open));
  slips.hidden = true;
  slips.querySelectorAll(".sp-lead").forEach((lead) => lead.remove());
  keepKeys(box);
  box.classList.add("sp-live");
  deal(remembered().set);
}

document.querySelectorAll(".sp-practice").forEach(awakenPractice);
