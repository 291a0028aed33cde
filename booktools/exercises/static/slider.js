// A slider over the budget, and one bar for each node. The student's code has worked out every position.
/* global element */
/* exported drawSlider */

const FLOOR = 1 + 1e-6; // Rounding must not lift a node off the floor.

function input(type, properties) {
  return Object.assign(element("input"), { type }, properties);
}

// `protections` has, for each objective, one q for each of the evenly spaced `budgets`.
function drawSlider({ nodes, budgets, start, protections }) {
  const step = (budgets[1] - budgets[0]).toPrecision(6);
  const range = input("range", { min: budgets[0], max: budgets.at(-1), step, value: start });
  const budget = element("span", "sp-budget");
  budget.setAttribute("aria-hidden", "true");
  const choices = Object.keys(protections).map((value, i) => input("radio", { name: "sp-objective", value, checked: !i }));
  const objectives = choices.map((choice) => element("label", "", choice, `the ${choice.value}`));

  const bars = nodes.map(() => element("div", "sp-column"));
  const picture = element("div", "sp-columns", ...bars);
  const names = element("div", "sp-column-names", ...nodes.map((node) => element("span", "", node)));
  const caption = element("p");
  const top = Math.max(...Object.values(protections).flat(2));
  picture.style.setProperty("--floor", 1 / top);
  picture.setAttribute("role", "img");
  names.setAttribute("aria-hidden", "true");

  function draw() {
    const place = Math.round((range.value - budgets[0]) / step);
    const q = protections[choices.find((choice) => choice.checked).value][place];
    bars.forEach((bar, i) => {
      bar.style.height = `${(100 * q[i]) / top}%`;
      bar.classList.toggle("sp-raised", q[i] > FLOOR);
      bar.replaceChildren(element("span", "", q[i].toFixed(2)));
    });
    budget.textContent = `= ${budgets[place].toFixed(2)}`;
    const reach = `At C = ${budgets[place].toFixed(2)}, protection reaches ${q.filter((value) => value > FLOOR).length} of the ${q.length} nodes.`;
    caption.textContent = `${reach} Each bar is the q of one node, and the dashed line is at 1.`;
    range.setAttribute("aria-valuetext", reach);
    picture.setAttribute("aria-label", `The protection of each node. ${nodes.map((node, i) => `Node ${node}: ${q[i].toFixed(2)}`).join(", ")}.`);
  }

  const controls = [element("label", "sp-range", "Budget C", budget, range), element("fieldset", "", element("legend", "", "Protect"), ...objectives)];
  const figure = element("div", "sp-own-slider", ...controls, picture, names, caption);
  figure.addEventListener("input", draw);
  draw();
  return figure;
}
