// The view in which the reader fires shocks, one at a time or in a stream.

const TITLES = ["No protection", "Uniform", "Optimal"];
const MOST_SHOCKS = 10_000;
const [ROUNDS, ROUND_MS] = [4, 260];
const BATCH = 1000;
const lane = (title, i) => `
  <div class="sp-lane sp-lane-${i}">
    <p class="sp-title"><b>${title}.</b> <span class="sp-aim"></span></p>
    <svg class="sp-spreading" aria-hidden="true"></svg><svg class="sp-pile" aria-hidden="true"></svg>
    <p class="sp-title sp-score"><span>Sample <b class="sp-sample"></b></span> <span>Predicted <span class="sp-predicted"></span></span></p>
  </div>`;
const MARKUP = `
  <div class="sp-toolbar"><b>Fire shocks</b>
    <button type="button" class="sp-primary">Fire one</button><button type="button">Stream</button><button type="button">Clear</button>
    <span class="sp-count"></span></div>
  <div class="sp-lanes">${TITLES.map(lane).join("")}</div>
  <p class="sp-title sp-legend"></p>
  <p class="sp-title"><b>Sample variance so far.</b> Dashes mark the predictions. Both scales are logarithmic.</p>
  <svg class="sp-settling" aria-hidden="true"></svg><p class="sp-spoken" aria-live="polite"></p>`;
const LEGEND = {
  mean: "The pile collects the average move. Its dashes lie one predicted standard deviation from 0.",
  total: "The pile collects the length of the whole move, whose mean square is the total variance. Its dashes lie at the root of the prediction.",
};

(sp.views ??= {}).shocks = (element, explorer) => {
  element.innerHTML = MARKUP;
  const { clip, update, watcher } = sp.dom;
  const [one, stream, clear] = element.querySelectorAll("button");
  const part = (name, within = element) => within.querySelector(`.sp-${name}`);
  const lanes = [...element.querySelectorAll(".sp-lane")].map((box) => ({
    box,
    spreading: sp.shockPictures.spreading(part("spreading", box)),
    pile: sp.shockPictures.pile(part("pile", box)),
  }));
  const settling = sp.shockPictures.settling(part("settling"), TITLES, MOST_SHOCKS);
  const calm = matchMedia("(prefers-reduced-motion: reduce)");
  const [defencesChanged, placesChanged, shotChanged] = [watcher(), watcher(), watcher()];
  let state, firing, ripple, frame;

  const sample = ({ squares }) => (firing.count ? sp.number(squares / firing.count, ".4g") : "–");

  function spread(roundOf) {
    if (!shotChanged(firing.count) && !firing.count) return; // Nothing was drawn, and nothing is to be.
    lanes.forEach(({ spreading }, i) => spreading.show(roundOf(firing.lanes[i], i), 0.7 * firing.lanes[0].largestMove()));
  }

  function tally() {
    lanes.forEach(({ box, pile }, i) => {
      pile(firing.lanes[i], firing.count, state.predicted[0], state.objective === "mean");
      update(part("sample", box), { text: sample(firing.lanes[i]) });
    });
    update(part("count"), { text: `${firing.count.toLocaleString("en")} fired` });
    settling(firing);
  }

  function rest() {
    clearTimeout(ripple);
    frame = cancelAnimationFrame(frame);
    update(stream, { text: calm.matches ? `Fire ${BATCH.toLocaleString("en")}` : "Stream" });
    if (!state?.ok) return;
    spread((lane) => lane);
    tally();
    const told = firing.lanes.map((lane, i) => `${TITLES[i]} ${sample(lane)}`);
    update(part("spoken"), { text: firing.count ? `Sample variances after ${firing.count}: ${told.join(", ")}.` : "" });
  }

  function fire(times) {
    if (firing.count >= MOST_SHOCKS) firing = sp.firing(state);
    firing.fire(Math.min(times, MOST_SHOCKS - firing.count));
  }

  function fireOne() {
    rest();
    fire(1);
    if (calm.matches) return rest();
    const rounds = firing.lanes.map((lane) => firing.rounds(lane, ROUNDS));
    const play = (round) => {
      spread((_, i) => rounds[i][round]);
      ripple = setTimeout(round + 1 < ROUNDS ? play : rest, ROUND_MS, round + 1);
    };
    play(0);
  }

  // The stream starts slowly enough to follow, and then gathers pace.
  function flow(last, owed = 1, lastShown = -Infinity) {
    frame = requestAnimationFrame((now) => {
      const due = owed + (Math.min(now - (last ?? now), 100) / 1000) * Math.max(5, 0.7 * firing.count);
      fire(Math.floor(due));
      if (firing.count >= MOST_SHOCKS) return rest();
      const show = now - lastShown > 400; // Any oftener would flicker.
      if (show) spread((lane) => lane);
      tally();
      flow(now, due % 1, show ? now : lastShown);
    });
  }

  function reveal() {
    if (part("lanes").getBoundingClientRect().bottom > innerHeight) element.scrollIntoView();
  }

  function toggleStream() {
    const wasFlowing = frame;
    if (calm.matches) fire(BATCH);
    rest();
    if (wasFlowing || calm.matches) return;
    fire(0);
    update(stream, { text: "Pause" });
    flow();
  }

  stream.addEventListener("click", toggleStream);
  one.addEventListener("click", fireOne);
  clear.addEventListener("click", () => {
    firing = sp.firing(state);
    rest();
  });
  calm.addEventListener("change", rest);
  // Buttons at the foot of the screen would fire at pictures below it.
  for (const button of [one, stream]) button.addEventListener("click", reveal);
  if (explorer) {
    explorer.stream = () => {
      if (!frame) toggleStream();
      stream.focus({ preventScroll: true });
      element.scrollIntoView();
    };
  }

  function draw(next, resized = false) {
    state = next;
    for (const button of [one, stream, clear]) button.toggleAttribute("disabled", !state.ok);
    element.classList.toggle("sp-idle", !state.ok);
    if (!state.ok) return rest();
    const fresh = defencesChanged(state.defences, state.R);
    if (fresh) firing = sp.firing(state);
    if (!placesChanged(state.node_x, state.node_y, state.names) && !fresh && !resized) return;
    update(part("legend"), { text: `The attacker hits the ringed nodes. Discs show how far each node moves, hollow for down. ${LEGEND[state.objective]}` });
    lanes.forEach(({ box, spreading }, i) => {
      const { targets, predicted } = firing.lanes[i];
      spreading.lay(state, firing.lanes[i]);
      update(part("aim", box), { text: targets.length > 1 ? `${targets.length} targets tie` : `Target: “${clip(state.names[targets[0]], 16)}”` });
      update(part("predicted", box), { text: sp.number(predicted, ".4g") });
    });
    if (!frame) rest();
  }

  const pictures = [...element.querySelectorAll("svg")];
  const unwatch = sp.dom.measure(pictures, () => {
    for (const svg of pictures) sp.dom.fit(svg);
    if (state) draw(state, true);
  });
  return {
    draw,
    stop() {
      rest();
      unwatch();
      calm.removeEventListener("change", rest);
    },
  };
};
