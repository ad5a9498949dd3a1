// With three or more criteria, no curve shows the trade-off. A few choices stand for it: some that
// are best on one criterion, the most balanced, and those that are least like the others.
// They are taken from what the sliders leave, so tightening those looks more closely.

const MOST_CHOICES = 7;
const MOST_EXTREMES = 4;
const ALIKE = 0.03; // as a share of what is left of the criteria's spans

// For each criterion, from 0 for the best of these samples to 1 for the worst.
function lossesAmong(samples) {
  const spans = criteria.map((_, q) => spanOf(samples, 2 + q));
  return (sample) => spans.map(([low, high], q) => {
    const loss = criteria[q].sense > 0 ? sample[2 + q] - low : high - sample[2 + q];
    return high - low > 1e-8 * Math.abs(high) ? loss / (high - low) : 0;
  });
}

// Each has its `sample`, and a `note` if it was chosen for a reason.
function chosenFrom(samples) {
  if (!samples.length) return [];
  const lossesOf = lossesAmong(samples);
  const pool = samples.map((sample) => ({ sample, losses: lossesOf(sample) }));
  const leastBy = (score) => pool.reduce((one, other) => (score(other) < score(one) ? other : one));
  const tieBreak = (losses) => 1e-6 * losses.reduce((a, b) => a + b);
  const chosen = [];
  const novelty = ({ losses }) =>
    Math.min(...chosen.map((other) => Math.hypot(...losses.map((v, q) => v - other.losses[q]))));
  const add = (choice, note = "") => {
    const isNew = novelty(choice) > ALIKE;
    if (isNew) chosen.push({ ...choice, note });
    return isNew;
  };
  add(leastBy(({ losses }) => Math.max(...losses) + tieBreak(losses)), "balanced");
  for (const q of [...criteria.keys()].slice(0, MOST_EXTREMES)) {
    add(leastBy(({ losses }) => losses[q] + tieBreak(losses)));
  }
  while (chosen.length < MOST_CHOICES) {
    if (!add(leastBy((choice) => -novelty(choice)))) break;
  }
  return chosen.sort((one, other) => one.losses[0] - other.losses[0]);
}

// The bars keep one scale, that of all the compromises, wherever the sliders are.
function choiceRow({ name, sample, note, losses }, lossesOf) {
  const show = () => mark(sample, true);
  const button = element("button", { ariaLabel: `Show choice ${name}` }, name);
  button.onclick = () => {
    show();
    followMarker();
  };
  const cells = lossesOf(sample).map((loss, q) => {
    const bar = element("div", { className: "bar" });
    bar.style.width = `${100 - 94 * loss}%`;
    const text = `${figure(sample[2 + q], 4, criteria[q].exponent)} ${criteria[q].unit}`.trim();
    return element("td", { className: losses[q] < 1e-6 ? "best" : "" }, text, bar);
  });
  const near = element("td", { className: "near" }, element("bdi", {}, nearestSite(sample)));
  if (note) near.append(element("em", {}, note));
  const keep = element("button", { ariaLabel: `Pin choice ${name}` }, "Pin");
  keep.onclick = () => {
    show();
    pin();
  };
  const head = element("th", { scope: "row" }, button);
  return element("tr", { onmouseenter: show }, head, ...cells, near, element("td", {}, keep));
}

function listChoices() {
  const lettered = (choice, index) => ({ ...choice, name: "ABCDEFG"[index] });
  state.choices = chosenFrom(remainingSamples()).map(lettered);
  const lossesOf = lossesAmong([...data.tips.map(sampleAt), ...everySample]);
  const headings = ["", ...criteria.map(({ title }) => capitalised(title)), "Near", ""];
  const rows = state.choices.map((choice) => choiceRow(choice, lossesOf));
  fillTable(byId("choices"), headings, rows);
}

// Gives their labels.
function drawChoices(context) {
  const labels = state.choices.map(({ name, sample }) => {
    const [x, y] = onMap(sample);
    return { text: name, x, y, radius: 4, colour: STYLES.choice.fill, isNeeded: true };
  });
  paint(context, symbols(labels.map(({ x, y }) => [x, y]), 4.5), STYLES.choice);
  return labels;
}
