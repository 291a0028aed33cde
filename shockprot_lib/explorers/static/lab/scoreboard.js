// The large λ, and how much the reader's last change moved it. lab/layout.py writes the markup.
/* global sp */

// The last change of λ, as a direction, a short sign and a sentence. Null if there is none to tell.
sp.lastChange = ({ last, ok, value }) => {
  if (!last?.before?.ok || !ok) return null;
  const ratio = value / last.before.value;
  const share = Math.abs(ratio - 1);
  if (share < 1e-9) return { way: "same", sign: "no change", sentence: "λ is unchanged." };
  const [way, arrow] = ratio < 1 ? ["fell", "▼"] : ["rose", "▲"];
  const told = (short, long = short) => ({ way, sign: `${arrow} ${short}`, sentence: `λ ${way} by ${long}.` });
  // Rounded to 0.0% or 100.0%, these would claim that nothing happened, or that no risk is left.
  if (share < 5e-4) return told("<0.1%", "under 0.1%");
  if (ratio < 0.001) return told(">99.9%", "over 99.9%");
  if (ratio >= 10) return told(`×${sp.number(ratio, ".2g")}`, `a factor of ${sp.number(ratio, ".2g")}`);
  return told(sp.number(share, ".1%"));
};

(sp.views ??= {}).scoreboard = (element) => {
  const [title, score, change] = element.querySelector(".sp-lambda p").children;
  return {
    draw(state) {
      const { way = "", sign = "" } = sp.lastChange(state) ?? {};
      sp.dom.update(title, { text: state.score_title });
      sp.dom.update(score, { text: state.score });
      sp.dom.update(change, { text: sign, "data-way": way });
    },
  };
};
