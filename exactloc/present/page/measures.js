// The criteria at any point, and numbers as text. measures.py and plane.py describe the data.

for (const { runs } of [...criteria, ...requirements]) {
  for (const run of runs) run[0] = count(run[0]);
}

// Walk the inhabitants and the runs of weights together, from the nearest.
function orderedSum({ group, runs }) {
  const { order, people, distances } = groups[group];
  let sum = 0;
  let index = 0;
  let room = runs[0][0];
  for (const site of order) {
    for (let left = people[site]; left > 0; ) {
      if (room <= 0) {
        index += 1;
        room = runs[index][0];
      }
      const run = runs[index];
      const taken = left < room ? left : room;
      const share = ratio(taken, run[0]);
      const middle = 1 - ratio(room, run[0]) + share / 2;
      sum += share * (run[1] + run[2] * middle) * distances[site];
      left -= taken;
      room -= taken;
    }
  }
  return sum;
}

function measureAt(u, v, own) {
  const group = groups[own.group];
  let sum;
  if (own.isOfNearest && group.tree) {
    const sign = Math.sign(own.runs[0][1]);
    sum = sign * Math.min(nearestPlace(u, v, group).distance, group.leastCap);
  } else {
    sortFrom(u, v, group);
    sum = orderedSum(own);
  }
  return own.factor * (own.root > 1 ? Math.sqrt(sum) : sum);
}

// A sample: the point, each criterion's measure, and then each requirement's.
const measured = [...criteria, ...requirements];
const sampleAt = ([u, v]) => [u, v, ...measured.map((own) => measureAt(u, v, own))];

// Figures are rounded, so a bound that is only just missed counts as met.
const meets = (measure, bound, { sense }) => sense * (measure - bound) <= 1e-8 * Math.abs(bound);

const broken = (sample) =>
  requirements.filter((own, r) => !meets(sample[2 + criteria.length + r], own.bound, own));

// There are none if an enclosure found nothing feasible.
const everySample = [...data.set.lines.flat(), ...data.set.points, ...data.set.within];

const wideBoxes = [data.boxes, ...criteria.map(({ boxes }) => boxes)].filter((own) => own.isWide);
const everyCorner = [...everySample, ...wideBoxes.flatMap(({ polygons }) => polygons.flat(2))];
const hasCompromises = data.isPareto && everySample.length > 0;
const hasChart = hasCompromises && data.front !== null;
const hasChoices = hasCompromises && !hasChart;

function spanOf(samples, index) {
  const values = samples.map((sample) => sample[index]);
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

// How many of the plane's decimals are shown: enough to tell the places in the set apart.
const decimals = (() => {
  const [least, most] = data.plane.places;
  const spans = [0, 1].map((axis) => spanOf(everyCorner, axis));
  const size = Math.max(...spans.map(([low, high]) => high - low)) || 1;
  return Math.min(most, Math.max(least, 3 - Math.floor(Math.log10(size))));
})();

const siteName = (site) => data.names?.[site] || `site ${site + 1}`;

// A line or an area counts only if no group is all of points.
function nearestSite([u, v]) {
  const ofPoints = groups.filter(({ shapes }) => !shapes);
  const firsts = (ofPoints.length ? ofPoints : groups).map((group) => {
    const { place, distance } = nearestPlace(u, v, group);
    return [distance, group.sites[place]];
  });
  return siteName(firsts.sort((one, other) => one[0] - other[0])[0][1]);
}

function figure(value, digits = 5, exponent = 0) {
  const [mantissa, power] = value.toExponential(digits - 1).split("e").map(Number);
  const isPlain = !value || (!exponent && power > -5 && power < 7);
  return isPlain ? String(Number(value.toPrecision(Math.max(digits, power + 1))))
    : `${mantissa}e${power + exponent}`;
}

const amount = (value, { exponent, unit }) => `${figure(value, 5, exponent)} ${unit}`.trim();

const capitalised = (text) => text.replace(/^./, (letter) => letter.toUpperCase());

const preference = ({ sense }) => `${sense > 0 ? "less" : "more"} is better`;

const withUnit = (words, unit) => (unit ? `${words} (${unit})` : words);

// The problem's own coordinates, in whole numbers so that a far origin loses no digits.
function coordinates(sample) {
  const { origin, power } = data.plane;
  const shift = power - decimals;
  return origin.map((whole, axis) => {
    const steps = BigInt(whole) * 10n ** BigInt(decimals)
      + BigInt(Math.round(sample[axis] * 10 ** decimals));
    const exponent = Math.abs(power) > 9 ? power : 0;
    const point = shift - exponent;
    if (point >= 0) return String(steps * 10n ** BigInt(point));
    const digits = String(steps < 0n ? -steps : steps).padStart(1 - point, "0");
    const text = `${steps < 0n ? "-" : ""}${digits.slice(0, point)}.${digits.slice(point)}`;
    return exponent ? `${text}e${exponent}` : text;
  });
}

function degrees(sample) {
  const { middle, reach, series, places } = data.globe;
  const [across, up] = middle.map((centre, axis) => Math.acos((sample[axis] - centre) / reach));
  if (Number.isNaN(across + up)) return ["", ""];
  const sum = (terms, angle) => terms.reduce((total, c, k) => total + c * Math.cos(k * angle), 0);
  const [x, y, z] = series.map((rows) => sum(rows.map((row) => sum(row, up)), across));
  const angles = [Math.atan2(y, x), Math.atan2(z, Math.hypot(x, y))];
  return angles.map((angle) => ((angle * 180) / Math.PI).toFixed(places));
}
