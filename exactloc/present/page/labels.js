// Names beside their dots, so that none is written over another.
// A label has `text`, its dot's `x`, `y` and `radius`, and may have a `colour` and be `isNeeded`.
// It goes beside its dot only if no other dot is near. Otherwise it stands off, and has a line.

const LABEL_HEIGHT = 13;
const LABEL_WAYS = [[1, -1], [-1, -1], [1, 1], [-1, 1], [1, 0], [-1, 0], [0, -1], [0, 1]];
const LABEL_LINES = [0, 12, 24, 40, 60];
const LINES_IF_NEEDED = [...LABEL_LINES, 80, 100, 125];
const MOST_LABELS_TRIED = 60;

const shortened = (name) => name.replace(/^(.{29}).{2,}/su, "$1…");

// A box is [left, top, right, bottom].
const boxRound = ([x, y], radius) => [x - radius, y - radius, x + radius, y + radius];

const boxesMeet = (one, other) =>
  one[0] < other[2] && other[0] < one[2] && one[1] < other[3] && other[1] < one[3];

function* positionsOf({ x, y, radius, isNeeded }, width) {
  for (const length of isNeeded ? LINES_IF_NEEDED : LABEL_LINES) {
    for (const [east, down] of LABEL_WAYS) {
      const outBy = (reach) => {
        const share = reach / Math.hypot(east, down);
        return [x + share * east, y + share * down];
      };
      const [rim, end] = [outBy(radius), outBy(radius + length + 2)];
      const left = end[0] - (width * (1 - east)) / 2;
      const top = end[1] - (LABEL_HEIGHT * (1 - down)) / 2;
      const steps = length ? [0.3, 0.5, 0.7, 0.9].map((t) => between(rim, end, t)) : [];
      yield {
        length,
        line: [rim, end],
        box: [left, top, left + width, top + LABEL_HEIGHT],
        lineBoxes: steps.map((spot) => boxRound(spot, 1)),
      };
    }
  }
}

// The free position that covers the fewest dots, if there is one.
function bestPosition(label, width, { frame, taken, dots }) {
  const reach = width + LINES_IF_NEEDED.at(-1) + 20;
  const others = dots.filter(([x, y]) => {
    const gap = Math.hypot(x - label.x, y - label.y);
    return gap > 1 && gap < reach;
  });
  const covered = (box, margin) =>
    others.filter(([x, y, size]) => boxesMeet(box, boxRound([x, y], size + margin))).length;
  const dot = boxRound([label.x, label.y], 1);
  const inTheWay = taken.filter((box) => !boxesMeet(box, dot));
  let best = null;
  for (const position of positionsOf(label, width)) {
    const { box, lineBoxes, length } = position;
    if (best && best.cost <= length / 10) break;
    if (box[0] < frame[0] || box[1] < frame[1] || box[2] > frame[2] || box[3] > frame[3]) continue;
    if (taken.some((other) => boxesMeet(box, other))) continue;
    if (lineBoxes.some((own) => inTheWay.some((other) => boxesMeet(own, other)))) continue;
    if (!length && covered(box, 4)) continue;
    const cost = length / 10 + covered(box, 1);
    if (!best || cost < best.cost) best = { ...position, cost };
  }
  return best;
}

// The most important come first. `room` has the `frame` that they keep within, the boxes that are
// `taken`, the `dots` as [x, y, radius], and the `most` that are written without being needed.
function writeLabels(context, labels, room) {
  const taken = [...room.taken];
  const cities = [];
  const isSuburb = ({ x, y }) => cities.some((city) => Math.hypot(city.x - x, city.y - y) < 20);
  for (const label of labels.slice(0, MOST_LABELS_TRIED)) {
    if (!label.isNeeded && (cities.length >= room.most || isSuburb(label))) continue;
    context.font = `${label.isNeeded ? "bold " : ""}${FONT}`;
    const position = bestPosition(label, context.measureText(label.text).width, { ...room, taken });
    if (!position) continue;
    const { box, line, lineBoxes, length } = position;
    const colour = label.colour ?? INK;
    if (length) paint(context, pathOf([line], (spot) => spot), { stroke: colour, width: 0.8 });
    write(context, label.text, box[0], box[3] - 3, "left", colour);
    taken.push([box[0] - 3, box[1] - 1, box[2] + 3, box[3] + 1], ...lineBoxes);
    if (!label.isNeeded) cities.push(label);
  }
  context.font = FONT;
}
