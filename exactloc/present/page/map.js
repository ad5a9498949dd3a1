// The map: its view, its layers, and what the pointer and the keys do on it.

const map = byId("map");
const view = { u: 0, v: 0, zoom: 1, width: 1, height: 1 };
const SNAP = 9, BUTTONS = 50;
const WAYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const onMap = ([u, v]) =>
  [view.width / 2 + (u - view.u) * view.zoom, view.height / 2 - (v - view.v) * view.zoom];
const offMap = ([x, y]) =>
  [view.u + (x - view.width / 2) / view.zoom, view.v - (y - view.height / 2) / view.zoom];
const isInView = ([x, y]) => x >= 0 && y >= 0 && x <= view.width && y <= view.height;
const isShown = (layer) => data.graph && byId(`show-${layer}`).checked;

function isWithin(rings, [u, v]) {
  let inside = false;
  for (const ring of rings) {
    ring.forEach(([x, y], i) => {
      const [a, b] = ring.at(i - 1);
      if (y > v !== b > v && u < x + ((v - y) * (a - x)) / (b - y)) inside = !inside;
    });
  }
  return inside;
}

const isInAnArea = (point) => data.set.polygons.some((rings) => isWithin(rings, point));
const cellAt = (point) => data.graph.cells.find(({ rings }) => isWithin(rings, point));

function look(changes) {
  Object.assign(view, changes, { width: map.clientWidth, height: map.clientHeight });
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
  const [u, v] = offMap(pixel), before = view.zoom;
  look({ zoom: before * factor });
  const kept = before / view.zoom;
  look({ u: u + (view.u - u) * kept, v: v + (view.v - v) * kept });
}

function hatching(context) {
  const tile = Object.assign(document.createElement("canvas"), { width: 7, height: 7 });
  paint(tile.getContext("2d"), new Path2D("M-1 8L8-1"), { stroke: "#b5651d", width: 1 });
  return { fill: context.createPattern(tile, "repeat"), stroke: "#b5651d", width: 0.6 };
}

function drawOutline(context, { polygons, lines, points }, style, shape) {
  paint(context, pathOf(polygons.flat(), onMap, true), style);
  paint(context, pathOf(lines, onMap), style, false);
  const corners = [...points, ...lines.map((line) => line[0]), ...polygons.map(([[p]]) => p)];
  const spots = (shape ? corners : points).map(onMap);
  paint(context, symbols(spots, shape ? 6 + (shape % 4) : 3, shape), style);
}

function drawSet(context) {
  const { polygons, lines, points, openSides, openEnds } = data.set;
  const areas = pathOf(polygons.flat(), onMap, true);
  paint(context, areas, isBounded() ? STYLES.ruledOut : STYLES.area);
  if (isBounded()) {
    paintAcceptable(context, areas, STYLES.area.fill, onMap);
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
  for (const q of isShown("centroids") ? criteria.keys() : []) {
    const cells = data.graph.cells.filter((own) => own.centroids[q]);
    const spots = cells.map((own) => [...onMap(own.centroids[q]), own === cell ? 9 : 4]);
    paint(context, symbols(spots, 0, q + 1), STYLES.centroid);
  }
}

// A dot's area grows with its population. The largest in view are named, where there is room.
function drawTowns(context) {
  const taken = [];
  groups.forEach(({ points, people, sites }, index) => {
    const least = points.length > 3000 ? 1 : points.length > 40 ? 1.8 : 3;
    const growth = people[0] > people.at(-1) ? 9 : 0, dots = [];
    for (let i = 0; i < points.length && dots.length < 10000; i++) {
      const spot = onMap(points[i]);
      const size = least + growth * Math.sqrt(ratio(people[i], people[0]));
      if (isInView(spot)) dots.push([...spot, size, sites[i]]);
    }
    paint(context, symbols(dots, 0, index && index + 4), groupStyle(index));
    for (const [x, y, size, site] of data.names || isShown("cuts") ? dots.slice(0, 40) : []) {
      const name = shortened(siteName(site)), right = x + size + context.measureText(name).width;
      const isApart = ([a, b, c]) => right + 8 < a || b + 8 < x || Math.abs(y - c) > 22;
      if (!taken.every(isApart) || taken.length >= view.width / 45) continue;
      write(context, name, x + size + 2, y - 3);
      taken.push([x, right, y]);
    }
  });
}

function drawScale() {
  const { power } = data.plane, unit = data.metres ? data.metres * 10 ** power : 1;
  const length = roundStep((130 / view.zoom) * unit);
  byId("scale").style.width = `${(length / unit) * view.zoom}px`;
  byId("scale").textContent = !data.metres
    ? Math.abs(power) < 100 ? figure(length * 10 ** power) : figure(length, 1, power)
    : length < 1000 ? `${figure(length)} m` : `${figure(length / 1000)} km`;
}

function drawMap() {
  const context = fresh(map), region = pathOf(data.region, onMap, true);
  paint(context, pathOf(data.ground, onMap, true), hatching(context));
  paint(context, region, STYLES.region);
  if (isBounded() || requirements.length) {
    paintAcceptable(context, region, STYLES.acceptable.fill, onMap);
  }
  if (data.weak) drawOutline(context, data.weak, STYLES.weak);
  drawSet(context);
  drawGraph(context);
  drawTowns(context);
  criteria.forEach(({ optimum }, q) => drawOutline(context, optimum, STYLES.optimum, q + 1));
  drawMarks(context, onMap);
  drawScale();
}

// Near the set, the marker goes onto it; and near an optimum that is in it, onto that.
function pointAt(pixel, reach = SNAP) {
  const point = offMap(pixel), gap = (at) => Math.hypot(...onMap(at).map((v, i) => v - pixel[i]));
  const optimum = data.tips.find((at) => gap(at) < reach / 2);
  if (optimum || isInAnArea(point)) return mark(optimum ?? point, true);
  const nearest = nearestOfSet(pixel, onMap);
  mark(nearest.gap < reach ? nearest.sample : point, nearest.gap < reach);
}

function listenToMap() {
  const held = new Map();
  let dragged = 0;
  map.onpointerdown = (event) => {
    map.setPointerCapture(event.pointerId);
    held.set(event.pointerId, pixelOf(event));
    dragged = held.size > 1 ? Infinity : 0;
  };
  map.onpointermove = (event) => {
    const now = pixelOf(event), before = held.get(event.pointerId);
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
    if (!held.delete(event.pointerId) || dragged > 5 || event.button) return;
    pointAt(pixelOf(event), event.pointerType === "touch" ? 2 * SNAP : SNAP);
    if (event.pointerType === "mouse") pin();
  };
  map.onwheel = (event) => {
    event.preventDefault();
    zoomBy(2 ** (-event.deltaY / (event.deltaMode ? 10 : 300)), pixelOf(event));
  };
  map.onkeydown = (event) => {
    const way = WAYS[event.key];
    const factor = { "+": 2, "=": 2, "-": 0.5 }[event.key], here = onMap(state.marker);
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
