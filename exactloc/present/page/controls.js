// The heading and the legend; and starting the page.

const setName = data.isPareto ? "best compromises" : "best places";

const redraw = oncePerFrame(() => {
  if (!hasSize()) return;
  drawMap();
  if (hasChart) drawChart();
});

function answerEntries(patch, dot) {
  const stroke = new Path2D("M3 9h16");
  const openSide = { ...STYLES.openSide, stroke: STYLES.area.stroke };
  const { lines, points, polygons, openEnds, openSides } = data.set;
  return [
    [!polygons.length, setName, stroke, STYLES.line],
    [polygons.length, setName, patch, STYLES.area],
    [openEnds.length, "end that is left out", dot(2.8), STYLES.openEnd],
    [openSides.length, "edge that is left out", stroke, openSide],
    [data.weak, "not beaten on all criteria at once", patch, STYLES.weak],
    [lines.length && !polygons.length, "fails a slider", stroke, STYLES.lineRuledOut],
    [polygons.length, "fails a slider", patch, STYLES.ruledOut],
  ];
}

// An entry has whether it is used, its words, and its swatch's path and style.
function listLegend() {
  const patch = new Path2D("M2 3h18v12h-18z");
  const dot = (size, shape) => symbols([[11, 9]], size, shape);
  const best = (own) => `${data.words.best} for ${own.title}: ${amount(own.best, own)}`;
  const entries = [
    ...(data.isExact ? answerEntries(patch, dot) : enclosureEntries(patch, dot)),
    [data.suitable.length, data.words.suitable, patch, STYLES.suitable],
    [true, "meets the sliders", patch, STYLES.acceptable],
    [requirements.length, data.words.ruledOut, patch, STYLES.unmet],
    [data.ground.length, "forbidden", patch, hatching(map.getContext("2d"))],
    ...criteria.map((own, q) => [own.isFound, best(own), dot(6, q + 1), STYLES.optimum]),
    ...siteEntries(patch, dot),
    [data.deciders.length, "decides a best place", dot(6), STYLES.decider],
  ];
  for (const [, words, path, style] of entries.filter(([isUsed]) => isUsed)) {
    const swatch = element("canvas", {});
    byId("legend").append(element("li", {}, swatch, words));
    paint(fresh(swatch), path, style);
  }
}

function writeHeading() {
  document.title = data.words.title;
  byId("title").textContent = data.words.title;
  byId("notes").textContent = data.conditions.join(" ");
  const meanings = criteria.map((own) =>
    `${capitalised(own.title)}: ${own.name} is ${own.meaning}; ${preference(own)}.`);
  byId("about").append(...[...meanings, ...data.notes].map((text) => element("p", {}, text)));
}

function start() {
  writeHeading();
  restoreDecision();
  byId("chart-section").hidden = !hasChart;
  byId("choices-section").hidden = !hasChoices;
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
    "save-copy": saveCopy,
    "save-pins": savePins,
    "save-answer": saveAnswer,
  };
  for (const [id, action] of Object.entries(actions)) byId(id).onclick = action;
  listenToMap();
  if (hasChart) listenToChart();
  listLegend();
  mark(data.tips[0] ?? everyCorner[0], everySample.length > 0);
  showWhatIsLeft();
  fitMap();
  new ResizeObserver(fitMap).observe(map);
}

start();
