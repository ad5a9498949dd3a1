// The sites on the map, as dots or as lines and areas, and the existing facilities.

const groupColour = (index) =>
  (index === 0 ? "#4a4a4a" : ["#7b3294", "#008837", "#a6611a"][(index - 1) % 3]);

// The first group has filled dots. The others have hollow shapes, which let those show through.
function groupStyle(index) {
  if (index === 0) return { fill: "#33333399", stroke: "#fff", width: 0.4 };
  return { stroke: groupColour(index), width: 1.4 };
}
const groupShape = (index) => (index === 0 ? CIRCLE : index + 4);

// Areas let the land show through, since one may cover all of it.
function shapesStyle(index) {
  const { rings, lines } = groups[index];
  const width = rings.length + lines.length > 40 ? 0.8 : 1.6;
  return { fill: `${groupColour(index)}33`, stroke: groupColour(index), width };
}

for (const group of groups) {
  const shapes = group.shapes?.filter(Boolean) ?? [];
  group.rings = shapes.flatMap(({ rings }) => rings);
  group.lines = shapes.flatMap(({ lines }) => lines);
  group.dots = [...group.points.keys()].filter((place) => !group.shapes?.[place]);
}

function drawShapes(context) {
  groups.forEach(({ rings, lines }, index) => {
    const style = shapesStyle(index);
    const specks = lines.filter((line) => line.length === 1).map(([point]) => onMap(point));
    paint(context, pathOf(rings, onMap, true), style);
    paint(context, pathOf(lines, onMap), style, false);
    paint(context, symbols(specks, 1), style);
  });
}

function crosses(spots, size) {
  const arm = size / 3, side = 2 * arm;
  const outline = `v${-side}h${side}v${side}h${side}v${side}h${-side}v${side}h${-side}v${-side}`
    + `h${-side}v${-side}z`;
  return new Path2D(spots.map(([x, y]) => `M${x - arm} ${y - arm}${outline}`).join(""));
}

const existingInView = () => data.existing.map(onMap).filter(isInView);

function drawExisting(context) {
  const spots = existingInView();
  paint(context, crosses(spots, spots.length > 40 ? 5 : 8), STYLES.existing);
}

function smallestDot(count) {
  if (count > 3000) return 1;
  return count > 40 ? 1.8 : 3;
}

// A group's dots that are in view, each as [x, y, size, site]. Its area grows with its population.
function dotsInView({ points, people, sites, dots }) {
  const least = smallestDot(dots.length);
  const most = people[dots[0]];
  const growth = most > people[dots.at(-1)] ? 9 : 0;
  const seen = [];
  for (const place of dots) {
    const spot = onMap(points[place]);
    const size = least + growth * Math.sqrt(ratio(people[place], most));
    if (isInView(spot)) seen.push([...spot, size, sites[place]]);
    if (seen.length === 10000) break;
  }
  return seen;
}

// Gives the dots that are in view, and labels: for the sites that decide, and then the largest.
function drawTowns(context) {
  const byGroup = groups.map(dotsInView);
  byGroup.forEach((dots, index) => {
    paint(context, symbols(dots, 0, groupShape(index)), groupStyle(index));
  });
  const dots = byGroup.flat();
  const deciding = data.deciders.map(({ site, at }) => {
    const size = dots.find((dot) => dot[3] === site)?.[2] ?? 2;
    return [...onMap(at), size + 3, site];
  });
  paint(context, symbols(deciding), STYLES.decider);
  if (!data.names && !isShown("cuts")) return { dots, labels: [] };
  const labelOf = ([x, y, radius, site]) => ({ text: shortened(siteName(site)), x, y, radius });
  const isOther = (dot) => !data.deciders.some(({ site }) => site === dot[3]);
  const needed = { colour: STYLES.decider.stroke, isNeeded: true };
  const labels = [
    ...deciding.map((dot) => ({ ...labelOf(dot), ...needed })),
    ...byGroup.flatMap((own) => own.slice(0, 40 / groups.length + 1).filter(isOther).map(labelOf)),
  ];
  return { dots, labels };
}

// As `listLegend` takes them.
function siteEntries(patch, dot) {
  const everyone = data.names ? "towns" : "sites";
  const entries = groups.flatMap(({ name, dots, rings, lines }, index) => {
    const swatch = rings.length ? patch : new Path2D("M3 9h16");
    return [
      [dots.length, name ?? everyone, dot(4, groupShape(index)), groupStyle(index)],
      [rings.length + lines.length, name ?? "lines and areas", swatch, shapesStyle(index)],
    ];
  });
  const cross = crosses([[11, 9]], 8);
  return [...entries, [data.existing.length, "existing facilities", cross, STYLES.existing]];
}
