// A Predict box keeps its explanation back until the reader has committed to an answer.
function awakenPrediction(box) {
  const key = box.querySelector(".sp-key");
  const reply = replyArea();
  const copy = (selector) => key.querySelector(selector).cloneNode(true);
  const memory = memoryOf(box, recall);
  const keep = (answer) => memory.write({ answer });

  function explain(given, right, wrong) {
    const reason = copy(`[data-reply="${given}"]`);
    const isRight = "right" in reason.dataset;
    reason.querySelector(".sp-lead")?.remove();
    reply.say(isRight ? "right" : "wrong", isRight ? right : wrong, reason, copy(".sp-answer"));
    key.hidden = false;
    announceContent(box);
    return reply.dataset.verdict;
  }

  // Each way of asking returns a function that shows a remembered answer, or none.
  function askChoice(list) {
    function choose(answer) {
      const chosen = buttons.findIndex((_, index) => String(index) === answer);
      buttons.forEach((choice, index) => (choice.ariaPressed = String(index === chosen)));
      if (chosen < 0) reply.clear();
      else list.dataset.verdict = explain(chosen, "Right.", "Not this one.");
    }

    const buttons = [...list.children].map((item, index) => {
      const choice = button(element("span", {}, ...item.firstElementChild.childNodes), () => {
        choose(String(index));
        keep(String(index));
      });
      choice.prepend(element("span", { className: "sp-letter" }, `${item.dataset.letter} `));
      item.replaceChildren(choice);
      return choice;
    });
    return choose;
  }

  function askNumber() {
    const [low, high] = [key.dataset.low, key.dataset.high].map(Number);
    const answer = (value) => explain(value < low ? "<" : value > high ? ">" : "=", "Close enough.", value < low ? "Too low." : "Too high.");
    const form = numberForm({ label: "Your guess", unit: key.dataset.unit, reply, target: () => (low + high) / 2, answer, keep });
    key.before(form);
    return form.show;
  }

  function recall() {
    key.hidden = true;
    key.open = false;
    show(memory.read().answer);
  }

  const list = box.querySelector(".sp-choices");
  const show = list ? askChoice(list) : askNumber();
  key.querySelector("summary").textContent = "Every answer, explained";
  key.before(reply);
  keepKeys(box);
  box.classList.add("sp-live");
  recall();
}

document.querySelectorAll(".sp-predict").forEach(awakenPrediction);
