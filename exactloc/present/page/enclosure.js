// What an enclosure adds. Its `data.set` is only its listed points, and its boxes lie under them.

const LISTED_RADIUS = 1.7;

const plateaus = criteria.filter(({ isPlateau }) => isPlateau);
const withoutPlateaus = criteria.filter(({ isPlateau }) => !isPlateau);

const isInBoxes = ({ polygons }, point) => polygons.some((rings) => isWithin(rings, point));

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
    paintWhere(isLeft, context, areas, fill);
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
    [data.isPareto, data.words.mayBeEfficient, patch, STYLES.boxes],
    [hasWideBoxes, data.words.mayBeOptimal, patch, optimumBoxesStyle()],
    [plateaus.length, data.words.plateau, patch, STYLES.plateau],
    [hasCompromises, "compromises found", dot(LISTED_RADIUS), STYLES.listed],
    [data.isPareto, "fails a slider", patch, STYLES.boxesRuledOut],
  ];
}
