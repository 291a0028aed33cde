// A Predict box keeps its explanation back until the reader has committed to an answer.
function awakenPrediction(box) {
  const key = box.querySelector(".sp-key");
  const reply = replyArea();
  const copy = (selector) => key.querySelector(selector).cloneNode(true);

  function explain(given, right, wrong) {
    const reason = copy(`[data-reply="${given}"]`);
    const isRight = "right" in reason.dataset;
    reason.querySelector(".sp-lead")?.remove();
    reply.say(isRight ? "right" : "wrong", isRight ? right : wrong, reason, copy(".sp-answer"));
    key.hidden = false;
    announceContent(box);
    return reply.dataset.verdict;
  }

  function askChoice(list) {
    const buttons = [...list.children].map((item, index) => {
      const choice = button(element("span", {}, ...item.firstElementChild.childNodes), () => {
        for (const other of buttons) other.ariaPressed = String(other === choice);
        list.dataset.verdict = explain(index, "Right.", "Not this one.");
      });
      choice.prepend(element("span", { className: "sp-letter" }, `${item.dataset.letter} `));
      choice.ariaPressed = "false";
      item.replaceChildren(choice);
      return choice;
    });
  }

  function askNumber() {
    const [low, high] = [key.dataset.low, key.dataset.high].map(Number);
    const answer = (values) => {
      const close = values.some((value) => low <= value && value <= high);
      const nearest = [...values].sort((a, b) => Math.abs(a - low) - Math.abs(b - low))[0];
      explain(close ? "=" : nearest < low ? "<" : ">", "Close enough.", nearest < low ? "Too low." : "Too high.");
    };
    const refuse = (why) => reply.say("unread", why);
    key.before(numberForm({ label: "Your guess", unit: key.dataset.unit, action: "Check", answer, refuse }));
  }

  const list = box.querySelector(".sp-choices");
  if (list) askChoice(list);
  else askNumber();
  key.hidden = true;
  key.querySelector("summary").textContent = "Every answer, explained";
  key.before(reply);
  keepKeys(box);
  box.classList.add("sp-live");
}

document.querySelectorAll(".sp-predict").forEach(awakenPrediction);
