// The map: its view, its layers, and what the pointer and the keys do on it.

const map = byId("map");
const view = { u: 0, v: 0, zoom: 1, width: 1, height: 1, hasStarted: false };
const SNAP = 9;
const BUTTONS = 50;
const SPECK = 8; // If no part of the region is so many pixels across, each gets a symbol.
const WAYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const onMap = ([u, v]) =>
  [view.width / 2 + (u - view.u) * view.zoom, view.height / 2 - (v - view.v) * view.zoom];
const offMap = ([x, y]) =>
  [view.u + (x - view.width / 2) / view.zoom, view.v - (y - view.height / 2) / view.zoom];
const isInView = ([x, y]) => x >= 0 && y >= 0 && x <= view.width && y <= view.height;
const isShown = (layer) => data.graph && byId(`show-${layer}`).checked;

const widthOf = (ring) => Math.max(...[0, 1].map((axis) => {
  const [low, high] = spanOf(ring, axis);
  return high - low;
}));
const widestPart = (data.region ?? []).reduce((most, ring) => Math.max(most, widthOf(ring)), 0);

function isWithin(rings, [u, v]) {
  let inside = false;
  for (const ring of rings) {
    ring.forEach(([x, y], i) => {
      const [a, b] = ring.at(i - 1);
      const crossesThisHeight = (y > v) !== (b > v);
      if (crossesThisHeight && u < x + ((v - y) * (a - x)) / (b - y)) inside = !inside;
    });
  }
  return inside;
}

const isInAnArea = (point) => data.set.polygons.some((rings) => isWithin(rings, point));
const cellAt = (point) => data.graph.cells.find(({ rings }) => isWithin(rings, point));

// In a notebook, the page may start before its frame has been laid out, or be hidden later.
const hasSize = () => map.clientWidth > 0;

function fitMap() {
  if (!hasSize()) return;
  if (view.hasStarted) look({});
  else lookAt(data.views.home);
}

function look(changes) {
  Object.assign(view, changes, { width: map.clientWidth, height: map.clientHeight });
  view.hasStarted = true;
  view.zoom = Math.min(Math.max(view.zoom, 1), 10 ** (decimals + 1));
  refineField(offMap, view.width, view.height, redraw);
  redraw();
}

// The box is kept clear of the buttons above it and the scale bar below.
function lookAt([left, bottom, right, top], share = 0.9) {
  const height = Math.min(share * map.clientHeight, map.clientHeight - 2 * BUTTONS);
  const zoom = Math.min((share * map.clientWidth) / (right - left), height / (top - bottom));
  const [u, v] = [(left + right) / 2, (bottom + top) / 2];
  look({ u, v, zoom: Number.isFinite(zoom) ? zoom : 8000 });
}

function zoomBy(factor, pixel = [view.width / 2, view.height / 2]) {
  const [u, v] = offMap(pixel);
  const before = view.zoom;
  look({ zoom: before * factor });
  const kept = before / view.zoom;
  look({ u: u + (view.u - u) * kept, v: v + (view.v - v) * kept });
}

function hatching(context) {
  const tile = Object.assign(document.createElement("canvas"), { width: 7, height: 7 });
  paint(tile.getContext("2d"), new Path2D("M-1 8L8-1"), { stroke: "#b5651d", width: 1 });
  return { fill: context.createPattern(tile, "repeat"), stroke: "#b5651d", width: 0.6 };
}

// With a shape of its own, as an optimum has, each line and polygon gets a symbol too.
function drawOutline(context, { polygons, lines, points }, style, shape = CIRCLE) {
  paint(context, pathOf(polygons.flat(), onMap, true), style);
  paint(context, pathOf(lines, onMap), style, false);
  if (shape === CIRCLE) {
    paint(context, symbols(points.map(onMap), 3), style);
    return;
  }
  const corners = [...points, ...lines.map((line) => line[0]), ...polygons.map(([[p]]) => p)];
  paint(context, symbols(corners.map(onMap), 6 + (shape % 4), shape), style);
}

function drawSet(context) {
  const { polygons, lines, points, openSides, openEnds } = data.set;
  const areas = pathOf(polygons.flat(), onMap, true);
  paint(context, areas, isBounded() ? STYLES.ruledOut : STYLES.area);
  if (isBounded()) {
    paintWhere(isLeft, context, areas, STYLES.area.fill);
    drawOutline(context, { polygons: [], lines, points }, STYLES.lineRuledOut);
    const left = data.set.within.filter(isAcceptable); // so that a sliver still shows
    paint(context, symbols(left.map(onMap), 1), { fill: STYLES.area.fill });
  }
  paint(context, pathOf(openSides, onMap), STYLES.openSide);
  paint(context, pathOf(acceptableParts(lines), onMap), STYLES.line);
  paint(context, symbols(points.filter(isAcceptable).map(onMap), 1.8), STYLES.line);
  if (openEnds.length < 300) paint(context, symbols(openEnds.map(onMap), 2.8), STYLES.openEnd);
}

function drawGraph(context) {
  const cell = data.graph && state.marker && cellAt(state.marker);
  if (cell && isShown("cuts")) paint(context, pathOf(cell.rings, onMap, true), STYLES.cell);
  for (const layer of ["cuts", "tangencies"].filter(isShown)) {
    paint(context, pathOf(data.graph[layer], onMap), STYLES[layer]);
  }
  if (!isShown("centroids")) return;
  for (const q of criteria.keys()) {
    const cells = data.graph.cells.filter((own) => own.centroids[q]);
    const spots = cells.map((own) => [...onMap(own.centroids[q]), own === cell ? 9 : 4]);
    paint(context, symbols(spots, 0, q + 1), STYLES.centroid);
  }
}

// The length is in metres if those are known, and otherwise in the page's own unit.
function scaleText(length) {
  const { power } = data.plane;
  if (data.metres) return length < 1000 ? `${figure(length)} m` : `${figure(length / 1000)} km`;
  return Math.abs(power) < 100 ? figure(length * 10 ** power) : figure(length, 1, power);
}

function drawScale() {
  const unit = data.metres ? data.metres * 10 ** data.plane.power : 1;
  const length = roundStep((130 / view.zoom) * unit);
  byId("scale").style.width = `${(length / unit) * view.zoom}px`;
  byId("scale").textContent = scaleText(length);
}

// The whole plane has no border, so this one is out of sight.
const wholeView = () => new Path2D(`M-9 -9H${view.width + 9}V${view.height + 9}H-9z`);

function drawLand(context) {
  const region = data.region ? pathOf(data.region, onMap, true) : wholeView();
  paint(context, pathOf(data.ground, onMap, true), hatching(context));
  paint(context, region, STYLES.region);
  if (requirements.length) paintWhere(isUnmet, context, region, STYLES.unmet.fill);
  if (isBounded()) paintWhere(isLeft, context, region, STYLES.acceptable.fill);
  if (data.region && widestPart * view.zoom < SPECK) {
    paint(context, symbols(data.region.map(([corner]) => onMap(corner)), 6, 6), STYLES.speck);
  }
}

// The box of something that stands over the map.
function boxOver(id) {
  const { left, top } = map.getBoundingClientRect();
  const own = byId(id).getBoundingClientRect();
  return [own.left - left, own.top - top, own.right - left, own.bottom - top];
}

// No name comes over a mark, so that of a marked dot stands off and has a line.
function writeNames(context, labels, dots, marks) {
  writeLabels(context, labels.filter(({ x, y }) => isInView([x, y])), {
    frame: [2, 2, view.width - 2, view.height - 2],
    taken: [boxOver("zoom"), boxOver("scale"), ...marks.map((spot) => boxRound(spot, 8))],
    dots: [...dots, ...marks.map((spot) => [...spot, 8])],
    most: view.width / 45,
  });
}

function drawMap() {
  const context = fresh(map);
  drawScale();
  drawLand(context);
  paint(context, pathOf(data.suitable.flat(), onMap, true), STYLES.suitable);
  drawPlateaus(context);
  drawShapes(context);
  if (data.weak) drawOutline(context, data.weak, STYLES.weak);
  if (data.isExact) drawSet(context);
  else drawEnclosure(context);
  drawGraph(context);
  const towns = drawTowns(context);
  drawExisting(context);
  criteria.forEach(({ optimum }, q) => drawOutline(context, optimum, STYLES.optimum, q + 1));
  const choices = drawChoices(context);
  for (const own of state.pins) drawPin(context, own, onMap(own.sample));
  const proposed = [...state.pins.map((own) => pinLabel(own, onMap(own.sample))), ...choices];
  const optima = criteria.flatMap(({ optimum }) => optimum.points).map(onMap);
  const marks = [...proposed.map(({ x, y }) => [x, y]), ...optima, ...existingInView()];
  writeNames(context, [...proposed, ...towns.labels], towns.dots, marks.filter(isInView));
  drawMarker(context, onMap);
}

// Near the set, the marker goes onto it; and near an optimum that is in it, onto that.
function pointAt(pixel, reach = SNAP) {
  const point = offMap(pixel);
  const gap = (at) => Math.hypot(...onMap(at).map((v, i) => v - pixel[i]));
  const optimum = data.tips.find((at) => gap(at) < reach / 2);
  if (optimum || isInAnArea(point)) return mark(optimum ?? point, true);
  const nearest = nearestOfSet(pixel, onMap);
  mark(nearest.gap < reach ? nearest.sample : point, nearest.gap < reach);
}

function listenToMap() {
  const held = new Map();
  let dragged = 0;
  let isPinch = false;
  map.onpointerdown = (event) => {
    map.setPointerCapture(event.pointerId);
    held.set(event.pointerId, pixelOf(event));
    dragged = 0;
    isPinch = held.size > 1;
  };
  map.onpointermove = (event) => {
    const now = pixelOf(event);
    const before = held.get(event.pointerId);
    if (!before) return pointAt(now);
    const [dx, dy] = now.map((value, axis) => value - before[axis]);
    const other = [...held.values()].find((pixel) => pixel !== before);
    const span = (pixel) => Math.hypot(pixel[0] - other[0], pixel[1] - other[1]) || 1;
    held.set(event.pointerId, now);
    dragged += Math.hypot(dx, dy);
    if (other) zoomBy(span(now) / span(before), other);
    else look({ u: view.u - dx / view.zoom, v: view.v + dy / view.zoom });
  };
  map.onpointercancel = (event) => held.delete(event.pointerId);
  map.onpointerup = (event) => {
    const wasHeld = held.delete(event.pointerId);
    if (!wasHeld || isPinch || dragged > 5 || event.button) return;
    pointAt(pixelOf(event), event.pointerType === "touch" ? 2 * SNAP : SNAP);
    if (event.pointerType === "mouse") pin();
  };
  map.onwheel = (event) => {
    event.preventDefault();
    zoomBy(2 ** (-event.deltaY / (event.deltaMode ? 10 : 300)), pixelOf(event));
  };
  map.onkeydown = (event) => {
    const way = WAYS[event.key];
    const factor = { "+": 2, "=": 2, "-": 0.5 }[event.key];
    const here = onMap(state.marker);
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (way) pointAt(here.map((v, axis) => v + way[axis] * (event.shiftKey ? 50 : 10)), 4);
    else if (factor) zoomBy(factor, here);
    else if (event.key === "Enter") pin();
    else return;
    event.preventDefault();
    followMarker();
  };
}

function followMarker() {
  if (!isInView(onMap(state.marker))) look({ u: state.marker[0], v: state.marker[1] });
  speak();
}
