// The worst that is acceptable on each criterion, and what that leaves.

const STEPS = 1000;

function remainingSamples() {
  const { lines, points, within } = data.set;
  const dots = [...data.tips.map(sampleAt), ...points, ...within];
  return [...dots.filter(isAcceptable), ...acceptableParts(lines).flat()];
}

function whatIsLeft() {
  if (!isBounded()) return "Move a slider to see what is left.";
  if (!hasCompromises) return "The acceptable part of the region is shaded.";
  const left = remainingSamples();
  if (!left.length) return "Nothing is left, as far as this page can see.";
  const spans = criteria.map((own, q) => {
    const [low, high] = spanOf(left, 2 + q);
    const isZero = Math.abs(low) < 1e-12 * Math.abs(high); // as at a site, but for rounding
    const ends = new Set([isZero ? 0 : low, high].map((end) => figure(end, 4, own.exponent)));
    return `${own.title} ${[...ends].join(" to ")} ${own.unit}`.trim();
  });
  return `The compromises that remain have about: ${spans.join("; ")}.`;
}

function showWhatIsLeft() {
  byId("left").textContent = whatIsLeft();
  if (hasChoices) listChoices();
  listPins();
}

function setBound(q, bound) {
  const wasNeeded = isFieldNeeded();
  state.bounds[q] = bound;
  field.masks.clear();
  if (isFieldNeeded() !== wasNeeded) look({});
  showWhatIsLeft();
  mark(state.marker, state.isOnSet, state.ties);
}

// A bound is a share of the way from the best that can be had to the worst on the Pareto set, and
// the whole way is no bound. Numbers rise to the right, so for "at least" the best is there.
function scaleOf(own, q) {
  const worstOf = ([low, high]) => (own.sense > 0 ? high : low);
  const onSet = hasCompromises ? worstOf(spanOf(everySample, 2 + q)) : own.best;
  const span = (meets(onSet, own.best, own) ? worstOf(own.range) : onSet) - own.best;
  const turned = (share) => (own.sense > 0 ? share : 1 - share);
  return {
    positionOf: (bound) => STEPS * turned(bound === null ? 1 : (bound - own.best) / span),
    textAt(position) {
      const share = turned(position / STEPS);
      if (share === 1) return "";
      const bound = own.best + share * span;
      const spare = Math.ceil(Math.log10(Math.abs(bound / span)));
      return figure(bound, share ? Math.min(4 + Math.max(0, spare || 0), 9) : 9);
    },
  };
}

function slider(own, q) {
  const { positionOf, textAt } = scaleOf(own, q);
  const words = `${capitalised(own.title)}, at ${own.sense > 0 ? "most" : "least"}`;
  const id = `slider-${q}`;
  const className = own.sense > 0 ? "at-most" : "at-least";
  const range = element("input", { type: "range", id, className, min: 0, max: STEPS });
  const box = element("input", { type: "number", step: "any", placeholder: "any" });
  box.ariaLabel = words;
  const typed = () => (Number.isNaN(box.valueAsNumber) ? null : box.valueAsNumber);
  const showAt = (position) => {
    range.value = position;
    range.ariaValueText = typed() === null ? "any" : amount(typed(), own);
    range.style.setProperty("--at", `${(100 * range.valueAsNumber) / STEPS}%`);
  };
  range.oninput = () => {
    box.value = textAt(range.valueAsNumber);
    showAt(range.valueAsNumber);
    setBound(q, typed());
  };
  box.oninput = () => {
    showAt(positionOf(typed()));
    setBound(q, typed());
  };
  byId("reset").addEventListener("click", () => {
    box.value = "";
    box.oninput();
  });
  box.value = state.bounds[q] ?? "";
  showAt(positionOf(typed()));
  const label = element("label", { htmlFor: id, title: own.meaning }, words);
  const unit = own.exponent ? `e${own.exponent}` : own.unit;
  return element("div", { className: "slider" }, label, range, box, unit);
}
