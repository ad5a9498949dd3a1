// What the map and the chart share: the state, the styles, and ways to draw and to pick.

const state = { marker: null, ties: [], pins: [], choices: [], bounds: [] };

const FONT = "12px system-ui, sans-serif";
const INK = "#111";

// After Okabe and Ito's colours. No two things differ by hue alone.
const STYLES = {
  region: { fill: "#f6f4ee", stroke: "#666", width: 0.8 },
  acceptable: { fill: "#f7ec9a" },
  unmet: { fill: "#cdd1db" },
  suitable: { fill: "#2fb67566", stroke: "#007a52", width: 1.5 },
  speck: { fill: "#ffe9a8", stroke: "#666", width: 1 },
  line: { stroke: "#0072b2", width: 3.5 },
  area: { fill: "#3d9fd9", stroke: "#0072b2", width: 1 },
  ruledOut: { fill: "#d9d9d9", stroke: "#9a9a9a", width: 1 },
  lineRuledOut: { stroke: "#a8a8a8", width: 3.5 },
  boxes: { fill: "#9ccbea", stroke: "#9ccbea", width: 7 },
  boxesRuledOut: { fill: "#d9d9d9", stroke: "#d9d9d9", width: 7 },
  plateau: { fill: "#e69f0044", stroke: "#e69f00", width: 1 },
  existing: { fill: "#008837", stroke: "#fff", width: 1 },
  listed: { fill: "#005a8e" },
  listedRuledOut: { fill: "#9a9a9a" },
  weak: { fill: "#009e7322", stroke: "#009e73", width: 1.2, dash: [1, 3] },
  openSide: { stroke: "#fff", width: 2, dash: [3, 3] },
  openEnd: { fill: "#fff", stroke: "#555", width: 1.2 },
  optimum: { stroke: "#000", width: 1.4 },
  cuts: { stroke: "#888", width: 0.6 },
  tangencies: { stroke: "#333", width: 0.9, dash: [5, 3] },
  cell: { fill: "#cc79a744" },
  centroid: { stroke: "#a0407c", width: 1.5 },
  marker: { stroke: "#d55e00", width: 2.5 },
  pin: { fill: "#d55e00", stroke: "#fff", width: 1 },
  barredPin: { stroke: "#b0003a", width: 2.5 },
  choice: { fill: "#002b47", stroke: "#fff", width: 1.5 },
  decider: { stroke: "#8c2d04", width: 1.4, dash: [3, 2] },
};

// A canvas's context, cleared, in units of CSS pixels.
function fresh(canvas) {
  const density = window.devicePixelRatio;
  const context = canvas.getContext("2d");
  canvas.width = Math.round(canvas.clientWidth * density);
  canvas.height = Math.round(canvas.clientHeight * density);
  context.scale(density, density);
  Object.assign(context, { font: FONT, lineJoin: "round" });
  return context;
}

function pixelOf({ clientX, clientY, currentTarget }) {
  const { left, top } = currentTarget.getBoundingClientRect();
  return [clientX - left, clientY - top];
}

function paint(context, path, { fill, stroke, width, dash = [] }, isFilled = true) {
  Object.assign(context, { fillStyle: fill, strokeStyle: stroke, lineWidth: width });
  context.lineCap = dash.length ? "butt" : "round";
  context.setLineDash(dash);
  if (fill && isFilled) context.fill(path);
  if (stroke) context.stroke(path);
}

// Steps of under half a pixel are skipped, which keeps a long coast quick.
function pathOf(lines, toScreen, isClosed = false) {
  const path = new Path2D();
  for (const line of lines) {
    let last = toScreen(line[0]);
    path.moveTo(...last);
    line.forEach((point, index) => {
      const next = toScreen(point);
      const step = Math.abs(next[0] - last[0]) + Math.abs(next[1] - last[1]);
      if (step > 0.5 || index === line.length - 1) {
        path.lineTo(...next);
        last = next;
      }
    });
    if (isClosed) path.lineTo(...toScreen(line[0]));
  }
  return path;
}

// Shape 0 is a circle. The others are polygons and stars, one for each criterion or group.
const CIRCLE = 0;
const POLYGONS = [
  { corners: 4, turn: 0.125 },
  { corners: 3, turn: -0.25 },
  { corners: 4, turn: 0 },
  { corners: 3, turn: 0.25 },
  { corners: 10, turn: -0.25, isStar: true },
  { corners: 5, turn: -0.25 },
  { corners: 8, turn: 0, isStar: true },
];

function symbols(spots, radius, shape = CIRCLE) {
  const path = new Path2D();
  for (const [x, y, size = radius] of spots) {
    if (shape === CIRCLE) {
      path.moveTo(x + size, y);
      path.arc(x, y, size, 0, 2 * Math.PI);
    } else {
      addPolygon(path, x, y, size, POLYGONS[(shape - 1) % POLYGONS.length]);
    }
  }
  return path;
}

function addPolygon(path, x, y, size, { corners, turn, isStar }) {
  for (let k = 0; k <= corners; k++) {
    const angle = 2 * Math.PI * (turn + k / corners);
    const reach = size * (isStar && k % 2 === 1 ? 0.55 : 1.25);
    const corner = [x + reach * Math.cos(angle), y + reach * Math.sin(angle)];
    if (k === 0) path.moveTo(...corner);
    else path.lineTo(...corner);
  }
}

function write(context, text, x, y, align = "left", colour = INK) {
  Object.assign(context, { lineWidth: 3, strokeStyle: "#fffc", fillStyle: colour });
  context.textAlign = align;
  context.setLineDash([]);
  context.strokeText(text, x, y);
  context.fillText(text, x, y);
}

// Children that are text are only ever appended as text.
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// With no rows it has no headings either.
function fillTable(table, headings, rows) {
  const cells = headings.map((text) => element("th", { scope: "col" }, text));
  const head = element("tr", { className: "headings" }, ...cells);
  table.replaceChildren(...(rows.length ? [head, ...rows] : []));
}

function drawMarker(context, toScreen) {
  paint(context, symbols(state.ties.map(toScreen), 1.5), STYLES.marker);
  paint(context, symbols([toScreen(state.marker)], 8), STYLES.marker);
}

const isBounded = () => state.bounds.some((bound) => bound !== null);

const isAcceptable = (sample) =>
  state.bounds.every((bound, q) => bound === null || meets(sample[2 + q], bound, criteria[q]));

const between = (one, other, t) => one.map((value, i) => value + t * (other[i] - value));

// The shares of the way from one sample to another between which the bounds are met, or null.
function acceptableShares(one, other) {
  let low = 0, high = 1;
  for (const [q, bound] of state.bounds.entries()) {
    if (bound === null) continue;
    const [first, second] = [one, other].map((end) => meets(end[2 + q], bound, criteria[q]));
    if (!first && !second) return null;
    const t = Math.min(1, Math.max(0, (bound - one[2 + q]) / (other[2 + q] - one[2 + q])));
    if (!first) low = Math.max(low, t);
    if (!second) high = Math.min(high, t);
  }
  return low > high ? null : [low, high];
}

// The parts of lines of samples that are within the bounds. Between samples, measures go evenly.
function acceptableParts(lines) {
  if (!isBounded()) return lines;
  const parts = [];
  for (const line of lines) {
    for (let i = 1; i < line.length; i++) {
      const one = line[i - 1], other = line[i];
      const shares = acceptableShares(one, other);
      if (!shares) continue;
      const [low, high] = shares;
      const end = high < 1 ? between(one, other, high) : other;
      if (low === 0 && parts.at(-1)?.at(-1) === one) parts.at(-1).push(end);
      else parts.push([between(one, other, low), end]);
    }
  }
  return parts;
}

// The sample of the set that is nearest to a pixel, and how far that is.
function nearestOfSet([x, y], toScreen) {
  const { lines, points, within } = data.set;
  let best = { gap: Infinity };
  const offer = (one, other) => {
    const [a, b] = toScreen(one);
    const [c, d] = toScreen(other);
    const square = (c - a) ** 2 + (d - b) ** 2;
    const t = Math.min(1, Math.max(0, ((x - a) * (c - a) + (y - b) * (d - b)) / square || 0));
    const gap = Math.hypot(a + t * (c - a) - x, b + t * (d - b) - y);
    if (gap < best.gap) best = { gap, sample: between(one, other, t) };
  };
  for (const line of lines) for (let i = 1; i < line.length; i++) offer(line[i - 1], line[i]);
  for (const sample of [...points, ...within]) offer(sample, sample);
  return best;
}

// The greatest of 1, 2 and 5, times a power of ten, that is at most this.
function roundStep(most) {
  const power = 10 ** Math.floor(Math.log10(most));
  return power * ([5, 2].find((digit) => digit * power <= most) ?? 1);
}

// Do the work once before the next frame, however often it is asked for.
function oncePerFrame(work) {
  let isDue = false;
  return () => {
    if (isDue) return;
    isDue = true;
    requestAnimationFrame(() => {
      isDue = false;
      work();
    });
  };
}
