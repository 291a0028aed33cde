// Random shocks against three defences, and the running record of what they did.

const BINS_IN_A_DEVIATION = 3;
const normal = () => Math.sqrt(-2 * Math.log(1 - Math.random())) * Math.cos(2 * Math.PI * Math.random());

// The attacker shares its variance of 1 evenly among the nodes that it aims at.
function newLane({ R, D, objective }, q, aim, predicted) {
  const targets = [...aim.keys()].filter((i) => aim[i]);
  const lane = { targets, predicted, squares: 0, trace: [], bins: new Map(), binWidth: Math.sqrt(predicted) / BINS_IN_A_DEVIATION };
  const push = (i) => D[i] / q[i] / Math.sqrt(targets.length);
  let largestMove;
  lane.largestMove = () => (largestMove ??= Math.max(...R.map((row) => Math.hypot(...targets.map((i) => row[i] * push(i))))));
  lane.hit = (draws) => {
    lane.direct = D.map((_, i) => (aim[i] ? push(i) * draws[i] : 0));
    lane.x = R.map((row) => targets.reduce((total, i) => total + row[i] * lane.direct[i], 0));
    lane.outcome = objective === "mean" ? lane.x.reduce((a, b) => a + b) / D.length : Math.hypot(...lane.x);
    const bin = Math.floor(lane.outcome / lane.binWidth);
    lane.bins.set(bin, (lane.bins.get(bin) ?? 0) + 1);
    lane.squares += lane.outcome ** 2; // The mean is known to be 0, so this sums to the variance.
  };
  return lane;
}

sp.firing = (state) => {
  const lanes = state.defences.map((q, i) => newLane(state, q, state.aims[i], state.predicted[i]));
  const firing = { lanes, count: 0 };
  let nextRecord = 1;

  // The lanes share their random numbers, so what differs between them is the defence alone.
  firing.fire = (times) => {
    for (let shot = 0; shot < times; shot++) {
      const draws = state.D.map(normal);
      for (const lane of lanes) lane.hit(draws);
      if (++firing.count < nextRecord) continue;
      for (const lane of lanes) lane.trace.push([firing.count, lane.squares / firing.count]);
      nextRecord *= 1.04;
    }
  };

  // The last shock on its way: x ← Λx + Dc, round by round, with the links that carried it.
  firing.rounds = (lane, count) => {
    let [x, fresh] = [lane.direct, lane.direct];
    const rounds = [{ x, carrying: [] }];
    while (rounds.length < count) {
      const flows = state.entries.map((entry, k) => entry * fresh[state.target[k]]);
      const strongest = flows.reduce((most, flow) => Math.max(most, Math.abs(flow)), 0);
      fresh = x.map(() => 0);
      flows.forEach((flow, k) => (fresh[state.source[k]] += flow));
      x = x.map((value, i) => value + fresh[i]);
      rounds.push({ x, carrying: [...flows.keys()].filter((k) => Math.abs(flows[k]) > 0.2 * strongest) });
    }
    return [...rounds, { x: lane.x, carrying: [] }];
  };
  return firing;
};
