// What an enclosure adds. Its `data.set` is only its listed points, and its boxes lie under them.

const LISTED_RADIUS = 1.7;

const plateaus = criteria.filter(({ isPlateau }) => isPlateau);
const withoutPlateaus = criteria.filter(({ isPlateau }) => !isPlateau);

const isInBoxes = ({ polygons }, point) => polygons.some((rings) => isWithin(rings, point));

// Being in a box proves nothing. Being in none proves that a place is not among the best.
function standingInEnclosure(sample, isListed) {
  if (data.isPareto) {
    if (isListed) return "a listed point; may be efficient";
    return isInBoxes(data.boxes, sample) ? "may be efficient" : "not efficient";
  }
  const forWhich = (own) => (criteria.length > 1 ? ` for ${own.name}` : "");
  if (isListed) return `the best found${forWhich(optimalAt(sample))}`;
  const possible = criteria.find(({ boxes }) => isInBoxes(boxes, sample));
  if (possible?.isPlateau) return `on the plateau${forWhich(possible)}`;
  return possible ? `may be optimal${forWhich(possible)}` : "not optimal";
}

// The outline is bold, so that a thin tube shows. A speck has none to draw, and so gets a dot.
function drawBoxes(context, { polygons }, style) {
  const corners = polygons.map(([[corner]]) => onMap(corner));
  const areas = pathOf(polygons.flat(), onMap, true);
  paint(context, symbols(corners, style.width / 2), { fill: style.stroke });
  paint(context, areas, style);
  return areas;
}

function drawPlateaus(context) {
  for (const { boxes } of plateaus) drawBoxes(context, boxes, STYLES.plateau);
}

function drawEnclosure(context) {
  const { points } = data.set;
  const kept = points.filter(isAcceptable).map(onMap);
  const areas = drawBoxes(context, data.boxes, isBounded() ? STYLES.boxesRuledOut : STYLES.boxes);
  if (isBounded()) {
    const { fill, width } = STYLES.boxes;
    paintAcceptable(context, areas, fill, onMap);
    paint(context, symbols(kept, width / 2), { fill }); // so that a thin tube still shows
  }
  for (const { boxes } of withoutPlateaus) drawBoxes(context, boxes, optimumBoxesStyle());
  paint(context, symbols(points.map(onMap), LISTED_RADIUS), STYLES.listedRuledOut);
  paint(context, symbols(kept, LISTED_RADIUS), STYLES.listed);
}

// Over a Pareto set's boxes, an optimum's are only outlined.
const optimumBoxesStyle = () => (data.isPareto ? STYLES.optimum : STYLES.boxes);

// As `listLegend` takes them.
function enclosureEntries(patch, dot) {
  const hasWideBoxes = withoutPlateaus.some(({ boxes }) => boxes.isWide);
  return [
    [data.isPareto, "may be efficient", patch, STYLES.boxes],
    [hasWideBoxes, "may be optimal", patch, optimumBoxesStyle()],
    [plateaus.length, data.words.plateau, patch, STYLES.plateau],
    [hasChart, "listed points", dot(LISTED_RADIUS), STYLES.listed],
    [data.isPareto, "ruled out", patch, STYLES.boxesRuledOut],
  ];
}
