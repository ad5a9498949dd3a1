// The readout, the sliders and the legend; and starting the page.

const STEPS = 1000;
const setName = data.isPareto ? "Pareto set" : "optimal locations";

const redraw = oncePerFrame(() => {
  drawMap();
  if (hasChart) drawChart();
});

// The criterion that is nearest to its best, for its range.
function optimalAt(sample) {
  const gaps = criteria.map(({ best, range: [low, high] }, q) =>
    Math.abs(sample[2 + q] - best) / (high - low || 1));
  return criteria[gaps.indexOf(Math.min(...gaps))];
}

function standing(sample, isOnSet) {
  if (!isOnSet) {
    if (data.region && !isWithin(data.region, sample)) {
      return isWithin(data.ground, sample) ? "in a forbidden zone" : "outside the region";
    }
    const [breach] = broken(sample);
    if (breach) return `breaks ${breach.text}`;
  }
  const words = data.isExact ? optimality(sample, isOnSet) : standingInEnclosure(sample, isOnSet);
  return isAcceptable(sample) ? words : `${words}; ruled out`;
}

function optimality(sample, isOnSet) {
  if (data.isPareto) return isOnSet ? "on the Pareto set" : "not on the Pareto set";
  if (!isOnSet) return "not optimal";
  return criteria.length > 1 ? `optimal for ${optimalAt(sample).name}` : "optimal";
}

// Each name is set apart, or those written from right to left would change places.
function orderRow([u, v], group) {
  const { name, order, sites } = group;
  sortFrom(u, v, group);
  const listed = order.flatMap((index) => [", ", element("bdi", {}, siteName(sites[index]))]);
  return [`Order${name ? ` of ${name}` : ""}, nearest first`, listed.slice(1)];
}

// For each group that a criterion counts, such as "3 towns, 412,000 inhabitants (31%)".
function switchingRows([u, v]) {
  return [...new Set(criteria.map(({ group }) => groups[group]))].map((group) => {
    const { sites, people, share } = switchingTo(u, v, group);
    const noun = data.names && !group.name ? "town" : "site";
    const counts = [`${sites.toLocaleString("en")} ${noun}${sites === 1 ? "" : "s"}`];
    if (group.hasInhabitants) counts.push(`${people.toLocaleString("en")} inhabitants`);
    const words = sites ? `${counts.join(", ")} (${figure(100 * share, 3)}%)` : "nobody";
    return [group.name ? `Would switch, of ${group.name}` : "Would switch", words];
  });
}

function mark(point, isOnSet, ties = []) {
  const marker = sampleAt(point);
  Object.assign(state, { marker, isOnSet, ties });
  const rows = [
    ["Place, as drawn", standing(marker, isOnSet)],
    ["x, y", coordinates(marker).join(", ")],
  ];
  if (data.globe) rows.push(["Longitude, latitude", degrees(marker).filter(Boolean).join(", ")]);
  rows.push([data.names ? "Nearest town" : "Nearest site", nearestSite(marker)]);
  rows.push(...criteria.map((own, q) => [caption(own), amount(marker[2 + q], own)]));
  if (data.existing.length) rows.push(...switchingRows(marker));
  if (isShown("cuts")) rows.push(...groups.map((group) => orderRow(marker, group)));
  byId("readout").replaceChildren(...rows.flatMap(([term, text]) => [
    element("dt", { title: term }, term),
    Array.isArray(text) ? element("dd", { className: "long" }, ...text)
      : element("dd", { title: text }, text),
  ]));
  redraw();
}

// Only keys make the readout speak, as a pointer would never let it finish.
function speak() {
  byId("spoken").textContent = [...byId("readout").children].map((e) => e.textContent).join(". ");
}

function whatIsLeft() {
  if (!isBounded()) return "Move a slider to see what is left.";
  if (!hasChart) return "The acceptable part of the region is shaded.";
  const { lines, points, within } = data.set;
  const left = [...acceptableParts(lines).flat(), ...[...points, ...within].filter(isAcceptable)];
  if (!left.length) return "Nothing is left, as far as this page can see.";
  const spans = criteria.map((own, q) => {
    const [low, high] = spanOf(left, 2 + q);
    const isZero = Math.abs(low) < 1e-12 * Math.abs(high); // as at a site, but for rounding
    const ends = new Set([isZero ? 0 : low, high].map((end) => figure(end, 4, own.exponent)));
    return `${own.name} ${[...ends].join(" to ")} ${own.unit}`.trim();
  });
  const whole = data.isExact ? "the Pareto set" : "the listed points";
  return `What remains of ${whole} has about: ${spans.join("; ")}.`;
}

function sayWhatIsLeft() {
  byId("left").textContent = whatIsLeft();
}

function setBound(q, bound) {
  state.bounds[q] = bound;
  field.image = null;
  sayWhatIsLeft();
  mark(state.marker, state.isOnSet, state.ties);
}

// It runs from the best that can be had to the worst on the Pareto set, and then to no bound.
function slider(own, q) {
  const worstOf = ([low, high]) => (own.sense > 0 ? high : low);
  const onSet = hasChart ? worstOf(spanOf(everySample, 2 + q)) : own.best;
  const worst = meets(onSet, own.best, own) ? worstOf(own.range) : onSet;
  const words = `${caption(own)}, at ${own.sense > 0 ? "most" : "least"}`;
  const id = `slider-${q}`;
  const range = element("input", { type: "range", id, min: 0, max: STEPS, value: STEPS });
  const box = element("input", { type: "number", step: "any", placeholder: "any" });
  range.ariaValueText = "any";
  box.ariaLabel = words;
  const set = (bound) => {
    range.ariaValueText = bound === null ? "any" : amount(bound, own);
    setBound(q, bound);
  };
  range.oninput = () => {
    const share = range.valueAsNumber / STEPS;
    const bound = own.best + share * (worst - own.best);
    const spare = Math.ceil(Math.log10(Math.abs(bound / (worst - own.best))));
    const digits = 4 + Math.max(0, spare || 0);
    box.value = share === 1 ? "" : figure(bound, share ? Math.min(digits, 9) : 9);
    set(share === 1 ? null : box.valueAsNumber);
  };
  box.oninput = () => {
    const bound = Number.isNaN(box.valueAsNumber) ? null : box.valueAsNumber;
    range.value = bound === null ? STEPS : (STEPS * (bound - own.best)) / (worst - own.best);
    set(bound);
  };
  byId("reset").addEventListener("click", () => {
    box.value = "";
    box.oninput();
  });
  const label = element("label", { htmlFor: id, title: own.meaning }, words);
  const unit = own.exponent ? `e${own.exponent}` : own.unit;
  return element("div", { className: "slider" }, label, range, box, unit);
}

function answerEntries(patch, dot) {
  const stroke = new Path2D("M3 9h16");
  const { lines, points, polygons, openEnds, openSides } = data.set;
  return [
    [lines.length || points.length, setName, stroke, STYLES.line],
    [polygons.length, setName, patch, STYLES.area],
    [openEnds.length, "open end", dot(2.8), STYLES.openEnd],
    [openSides.length, "open side", stroke, { ...STYLES.openSide, stroke: STYLES.area.stroke }],
    [data.weak, "weakly efficient", patch, STYLES.weak],
    [lines.length, "ruled out", stroke, STYLES.lineRuledOut],
    [polygons.length, "ruled out", patch, STYLES.ruledOut],
  ];
}

// An entry has whether it is used, its words, and its swatch's path and style.
function listLegend() {
  const patch = new Path2D("M2 3h18v12h-18z");
  const dot = (size, shape) => symbols([[11, 9]], size, shape);
  const best = (own) => `${data.words.best} ${own.name}: ${amount(own.best, own)}`;
  const entries = [
    ...(data.isExact ? answerEntries(patch, dot) : enclosureEntries(patch, dot)),
    [true, "acceptable", patch, STYLES.acceptable],
    [data.ground.length, "forbidden", patch, hatching(map.getContext("2d"))],
    ...criteria.map((own, q) => [own.isFound, best(own), dot(6, q + 1), STYLES.optimum]),
    ...siteEntries(patch, dot),
  ];
  for (const [, words, path, style] of entries.filter(([isUsed]) => isUsed)) {
    const swatch = element("canvas", {});
    byId("legend").append(element("li", {}, swatch, words));
    paint(fresh(swatch), path, style);
  }
}

function start() {
  const names = criteria.map(({ name }) => name).join(", ");
  document.title = `${data.words.title} of ${names}`;
  byId("title").textContent = document.title;
  const required = requirements.map(({ text }) => `Required: ${text}.`);
  byId("notes").textContent = [...data.caveats, ...required, ...data.notes].join(" ").trim();
  byId("chart-section").hidden = !hasChart;
  byId("layers").hidden = !data.graph;
  for (const layer of ["tangencies", "centroids"]) {
    byId(`show-${layer}`).parentElement.hidden = groups[0].normals.length > 0;
  }
  byId("layers").onchange = () => mark(state.marker, state.isOnSet);
  byId("sliders").append(...criteria.map(slider));
  const [[left, right], [bottom, top]] = [0, 1].map((axis) => spanOf(everyCorner, axis));
  const actions = {
    "zoom-in": () => zoomBy(2),
    "zoom-out": () => zoomBy(0.5),
    "zoom-set": () => lookAt([left, bottom, right, top], 0.75),
    "zoom-all": () => lookAt(data.views.all),
    pin,
    "save-pins": savePins,
    "save-answer": saveAnswer,
  };
  for (const [id, action] of Object.entries(actions)) byId(id).onclick = action;
  listenToMap();
  if (hasChart) listenToChart();
  listLegend();
  mark(data.tips[0] ?? everyCorner[0], everySample.length > 0);
  state.pins = data.pins.map(({ name, at }) => pinned(name, sampleAt(at)));
  listPins();
  sayWhatIsLeft();
  lookAt(data.views.home);
  new ResizeObserver(() => look({})).observe(map);
}

start();
