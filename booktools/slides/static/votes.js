// A vote can be settled without choosing for the class: a button shows and hides the answer.
for (const box of document.querySelectorAll(".sp-predict")) {
  const reply = box.querySelector(".sp-reply");
  const choices = [...box.querySelectorAll(".sp-choices button")];
  const [answer, reason] = [".sp-answer", "[data-right]"].map((name) => box.querySelector(`.sp-key ${name}`));
  const toggle = Object.assign(document.createElement("button"), { type: "button", className: "sp-button settle" });
  const label = () => (toggle.textContent = reply.dataset.verdict ? "Hide the answer" : "Show the answer");

  toggle.show = (isWanted) => {
    if (!isWanted) {
      reply.clear();
      for (const choice of choices) choice.ariaPressed = "false";
    } else {
      choices[reason.dataset.reply]?.click();
      reply.dataset.verdict = "right";
      reply.replaceChildren(answer.cloneNode(true), reason.cloneNode(true));
    }
    label();
  };
  toggle.addEventListener("click", () => toggle.show(!reply.dataset.verdict));
  // A button that the mouse pressed must not keep the space bar from the deck.
  box.addEventListener("click", ({ detail, target }) => detail && target.closest("button")?.blur());
  box.addEventListener("sp-content", label);
  box.addEventListener("submit", label);
  label();
  reply.before(toggle);
}
