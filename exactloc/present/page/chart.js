// The trade-off: the front of two criteria, or samples of the set against any two of more.

const chart = byId("chart");
const AXIS_CHOOSERS = ["across", "up"];
const margins = { left: 68, right: 14, top: 10, bottom: 42 };
const axes = [0, 1].map((q) => ({ q, low: 0, high: 1 }));

const asSample = (measures) => [0, 0, ...measures];
const frontLines = data.front?.lines.map((line) => line.map(asSample)) ?? data.set.lines;
const chartSamples = data.front ? frontLines.flat() : everySample;

function chooseAxes() {
  axes.forEach((axis, index) => {
    axis.q = byId(AXIS_CHOOSERS[index]).selectedIndex;
    const [low, high] = spanOf(chartSamples, 2 + axis.q);
    const size = Math.abs(high);
    const pad = 0.07 * (high - low > 1e-8 * size ? high - low : size) || 1;
    Object.assign(axis, { low: low - pad, high: high + pad });
  });
  redraw();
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
  const words = `${withUnit(own)}; ${preference(own)}`;
  context.save();
  context.translate(...(isUp ? [11, (height - bottom) / 2] : [(width + left) / 2, height - 8]));
  context.rotate(isUp ? -Math.PI / 2 : 0);
  write(context, words, 0, 0, "center");
  context.restore();
}

const preference = ({ sense }) => `${sense > 0 ? "less" : "more"} is better`;

function drawChart() {
  const context = fresh(chart);
  Object.assign(axes, { width: chart.clientWidth, height: chart.clientHeight });
  const ticks = [ticksOf(axes[0], Math.max(2, axes.width / 170)), ticksOf(axes[1], 3)];
  margins.left = Math.max(68, ...ticks[1].map(([, text]) => context.measureText(text).width + 24));
  drawAxis(context, axes[0], ticks[0], false);
  drawAxis(context, axes[1], ticks[1], true);
  const { left, right, top, bottom } = margins;
  const frame = new Path2D();
  const box = [left, top, axes.width - left - right, axes.height - top - bottom];
  frame.rect(...box);
  paint(context, frame, { stroke: "#888", width: 1 });
  const dots = data.front ? [] : [...data.set.points, ...data.set.within];
  paint(context, symbols(dots.map(onChart), 1.5), { fill: STYLES.ruledOut.fill });
  paint(context, pathOf(frontLines, onChart), STYLES.lineRuledOut);
  const kept = dots.filter(isAcceptable).map(onChart);
  paint(context, symbols(kept, 1.5), { fill: STYLES.line.stroke });
  const parts = acceptableParts(frontLines);
  paint(context, pathOf(parts, onChart), STYLES.line);
  paint(context, symbols(parts.map(([first]) => onChart(first)), 0.5), STYLES.line);
  const openEnds = data.front?.openEnds.map(asSample) ?? [];
  if (openEnds.length < 300) paint(context, symbols(openEnds.map(onChart), 2.8), STYLES.openEnd);
  // A point that is off the chart is shown at its edge.
  drawMarks(context, (sample) =>
    onChart(sample).map((v, axis) => Math.min(Math.max(v, box[axis]), box[axis] + box[axis + 2])));
}

// Other places with the same two measures are marked too.
function markFromChart(sample) {
  const [x, y] = onChart(sample);
  const isTied = (other) => Math.hypot(...onChart(other).map((v, i) => v - [x, y][i])) < 1;
  mark(sample, true, data.front ? everySample.filter(isTied) : []);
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
  for (const [index, id] of AXIS_CHOOSERS.entries()) {
    byId(id).append(...criteria.map(({ name }, q) => new Option(name, q, false, q === index)));
    byId(id).onchange = chooseAxes;
  }
  byId("axes").hidden = criteria.length < 3;
  chooseAxes();
}
