// The trade-off curve of two criteria.

const chart = byId("chart");
const margins = { left: 68, right: 14, top: 10, bottom: 42 };
const axes = [0, 1].map((q) => ({ q, low: 0, high: 1 }));
const PINS_REACH = 2; // in spans of the curve; a pin that is farther would shrink it to a corner

const asSample = (measures) => [0, 0, ...measures];
const frontLines = data.front?.lines.map((line) => line.map(asSample));

// They hold the curve, and the pins that are within reach of it.
function fitAxes() {
  const samples = frontLines.flat();
  const sizeOf = ([low, high]) =>
    (high - low > 1e-8 * Math.abs(high) ? high - low : Math.abs(high));
  const spans = axes.map(({ q }) => spanOf(samples, 2 + q));
  const isNear = (sample) => spans.every(([low, high], q) =>
    Math.max(low - sample[2 + q], sample[2 + q] - high) <= PINS_REACH * sizeOf([low, high]));
  const held = [...samples, ...state.pins.map(({ sample }) => sample).filter(isNear)];
  for (const axis of axes) {
    const [low, high] = spanOf(held, 2 + axis.q);
    const pad = 0.07 * sizeOf([low, high]) || 1;
    Object.assign(axis, { low: low - pad, high: high + pad });
  }
}

function onChart(sample) {
  const [x, y] = axes.map(({ q, low, high }) => (sample[2 + q] - low) / (high - low));
  const { left, right, top, bottom } = margins;
  const { width, height } = axes;
  return [left + x * (width - left - right), height - bottom - y * (height - top - bottom)];
}

// At least so many round values, each with its text.
function ticksOf({ q, low, high }, least) {
  const step = roundStep((high - low) / least);
  const ticks = [];
  const digits = 2 + Math.max(0, Math.ceil(Math.log10(Math.max(-low, high) / step)));
  for (let k = Math.ceil(low / step); k * step < high; k++) {
    ticks.push([k * step, figure(k * step, digits, criteria[q].exponent)]);
  }
  return ticks;
}

function drawAxis(context, { q }, ticks, isUp) {
  const { left, right, top, bottom } = margins;
  const { width, height } = axes;
  const own = criteria[q];
  let taken = 0;
  for (const [value, text] of ticks) {
    const [x, y] = onChart(asSample(criteria.map(() => value)));
    const line = isUp ? `M${left} ${y}H${width - right}` : `M${x} ${top}V${height - bottom}`;
    paint(context, new Path2D(line), { stroke: "#e4e4e4", width: 1 });
    const half = context.measureText(text).width / 2;
    if (isUp) write(context, text, left - 4, y + 4, "right");
    else if (x - half > taken && x + half < width) {
      write(context, text, x, height - bottom + 15, "center");
      taken = x + half + 8;
    }
  }
  const words = `${withUnit(own.title, own.unit)}; ${preference(own)}`;
  context.save();
  context.translate(...(isUp ? [11, (height - bottom) / 2] : [(width + left) / 2, height - 8]));
  context.rotate(isUp ? -Math.PI / 2 : 0);
  write(context, words, 0, 0, "center");
  context.restore();
}

// For a point that is off the chart, the nearest spot on it and the way from there; or else null.
function beyond([x, y], [left, top, right, bottom]) {
  const spot = [Math.min(Math.max(x, left), right), Math.min(Math.max(y, top), bottom)];
  const way = [Math.sign(x - spot[0]), Math.sign(y - spot[1])];
  return way.some(Boolean) ? { spot, way } : null;
}

function drawArrow(context, { spot: [x, y], way: [east, down] }, colour) {
  context.save();
  context.translate(x, y);
  context.rotate(Math.atan2(down, east));
  paint(context, new Path2D("M-13 0H0M-6 -5L0 0L-6 5"), { stroke: colour, width: 2 });
  context.restore();
}

// What is off the chart is an arrow that points to it, and never its own symbol.
// Pins that are beyond the same corner share an arrow, and its label.
function drawPinsOnChart(context, frame) {
  const labels = [];
  const arrows = new Map();
  for (const own of state.pins) {
    const off = beyond(onChart(own.sample), frame);
    if (off) {
      const key = String(off.spot);
      if (!arrows.has(key)) arrows.set(key, { off, pins: [] });
      arrows.get(key).pins.push(own);
    } else {
      drawPin(context, own, onChart(own.sample));
      labels.push(pinLabel(own, onChart(own.sample)));
    }
  }
  for (const { off, pins: [first, ...others] } of arrows.values()) {
    const label = pinLabel(first, off.spot);
    const more = others.length ? ` and ${others.length} more` : "";
    drawArrow(context, off, label.colour);
    labels.push({ ...label, text: `${label.text}${more} (off the chart)`, radius: 12 });
  }
  return labels;
}

function drawMarksOnChart(context, frame) {
  const labels = drawPinsOnChart(context, frame);
  const pins = labels.map(({ x, y, radius }) => [x, y, radius]);
  const curve = frontLines.flat().map((sample) => [...onChart(sample), 1]);
  const dots = [...pins, ...curve.filter((_, i) => i % Math.ceil(curve.length / 150) === 0)];
  const taken = pins.map((spot) => boxRound(spot, spot[2]));
  writeLabels(context, labels, { frame, taken, dots, most: 0 });
  const off = beyond(onChart(state.marker), frame);
  if (off) drawArrow(context, off, STYLES.marker.stroke);
  else drawMarker(context, onChart);
}

function drawChart() {
  const context = fresh(chart);
  fitAxes();
  Object.assign(axes, { width: chart.clientWidth, height: chart.clientHeight });
  const ticks = [ticksOf(axes[0], Math.max(2, axes.width / 170)), ticksOf(axes[1], 3)];
  margins.left = Math.max(68, ...ticks[1].map(([, text]) => context.measureText(text).width + 24));
  drawAxis(context, axes[0], ticks[0], false);
  drawAxis(context, axes[1], ticks[1], true);
  const { left, right, top, bottom } = margins;
  const frame = [left, top, axes.width - right, axes.height - bottom];
  const outline = new Path2D(`M${left} ${top}H${frame[2]}V${frame[3]}H${left}z`);
  paint(context, outline, { stroke: "#888", width: 1 });
  paint(context, pathOf(frontLines, onChart), STYLES.lineRuledOut);
  const parts = acceptableParts(frontLines);
  paint(context, pathOf(parts, onChart), STYLES.line);
  paint(context, symbols(parts.map(([first]) => onChart(first)), 0.8), STYLES.line);
  const openEnds = data.front.openEnds.map(asSample);
  if (openEnds.length < 300) paint(context, symbols(openEnds.map(onChart), 2.8), STYLES.openEnd);
  drawMarksOnChart(context, frame);
}

// Other places with the same two measures are marked too.
function markFromChart(sample) {
  const [x, y] = onChart(sample);
  const isTied = (other) => Math.hypot(...onChart(other).map((v, i) => v - [x, y][i])) < 1;
  mark(sample, true, everySample.filter(isTied));
}

function stepAlongChart({ key, shiftKey }) {
  const index = 2 + axes[0].q;
  const now = state.marker[index];
  const samples = everySample.filter(isAcceptable).sort((one, other) => one[index] - other[index]);
  const step = (axes[0].high - axes[0].low) / (shiftKey ? 10 : 100);
  const next = samples.find((sample) => sample[index] > now + step) ?? samples.at(-1);
  const last = samples.findLast((sample) => sample[index] < now - step) ?? samples[0];
  const ways = { ArrowRight: next, ArrowUp: next, ArrowLeft: last, ArrowDown: last };
  return { ...ways, Home: samples[0], End: samples.at(-1) }[key];
}

function listenToChart() {
  const point = (event) => markFromChart(nearestOfSet(pixelOf(event), onChart).sample);
  chart.onpointermove = point;
  chart.onpointerup = (event) => {
    point(event);
    if (event.pointerType === "mouse" && !event.button) pin();
  };
  chart.onkeydown = (event) => {
    const sample = stepAlongChart(event);
    if (sample) markFromChart(sample);
    else if (event.key === "Enter") pin();
    else return;
    event.preventDefault();
    followMarker();
  };
}
