// The distances from a point to a group's places. measures.py describes the data.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const { criteria, requirements, groups } = data;

const count = (value) => (typeof value === "string" ? BigInt(value) : value);
const ratio = (part, whole) =>
  typeof part === "bigint" ? Number((part << 64n) / whole) / 2 ** 64 : part / whole;

for (const group of groups) {
  group.people = group.people.map(count);
  group.order = [...group.points.keys()];
  group.distances = new Float64Array(group.points.length);
  group.leastCap = (group.caps ?? []).reduce((a, b) => Math.min(a, b), Infinity);
  if (group.shapes) plantTrees(group);
}

// One for each shape; and one over all the places, unless scales would change which is nearest.
function plantTrees(group) {
  group.trees = group.shapes.map((shape) => shape && shapeTree(shape));
  if (group.scales) return;
  const boxOf = (point, place) => group.trees[place]?.box ?? [...point, ...point];
  group.tree = treeOf(group.points.map((point, place) => ({ box: boxOf(point, place), place })));
}

function gauge(x, y, normals) {
  let distance = 0;
  for (const normal of normals) distance = Math.max(distance, normal[0] * x + normal[1] * y);
  return distance;
}

// Before any cap or scale.
function plainDistance(u, v, { points, trees, normals, power }, place) {
  if (trees?.[place]) return distanceToShape(trees[place], u, v);
  const x = u - points[place][0], y = v - points[place][1];
  if (normals.length) return gauge(x, y, normals);
  return power === 2 ? x * x + y * y : Math.sqrt(x * x + y * y);
}

// Fill in the group's `distances` and its `order`, as the criteria count them.
function sortFrom(u, v, group) {
  const { caps, scales, distances, order, sortedFrom } = group;
  if (sortedFrom?.[0] === u && sortedFrom[1] === v) return;
  for (let i = 0; i < distances.length; i++) {
    let distance = plainDistance(u, v, group, i);
    if (caps) distance = Math.min(distance, caps[i]);
    distances[i] = scales ? scales[i] * distance : distance;
  }
  order.sort((i, j) => distances[i] - distances[j]);
  group.sortedFrom = [u, v];
}

// As if no facility were open.
function nearestPlace(u, v, group) {
  const distanceTo = (place) => plainDistance(u, v, group, place) * (group.scales?.[place] ?? 1);
  if (group.tree) {
    const { leaf, distance } = nearestLeaf(group.tree, u, v, ({ place }) => distanceTo(place));
    return { place: leaf.place, distance };
  }
  const nearest = { place: 0, distance: Infinity };
  for (const place of group.points.keys()) {
    const distance = distanceTo(place);
    if (distance < nearest.distance) Object.assign(nearest, { place, distance });
  }
  return nearest;
}

// The units of population at some of a group's places, and their share of all.
function peopleAt(places, { people }) {
  const none = typeof people[0] === "bigint" ? 0n : 0;
  const units = places.reduce((sum, i) => sum + people[i], none);
  return { units, share: ratio(units, people.reduce((a, b) => a + b)) };
}

function peopleWithin(u, v, group, reach) {
  const isNear = (i) => plainDistance(u, v, group, i) <= reach * (1 + 1e-12);
  return peopleAt([...group.people.keys()].filter(isNear), group);
}

// Those to whom the point is nearer than any existing facility, by more than rounding.
function switchingTo(u, v, group) {
  const { caps, siteCounts } = group;
  const isNearer = (i) => plainDistance(u, v, group, i) < caps[i] - 1e-12 * (1 + caps[i]);
  const nearer = [...caps.keys()].filter(isNearer);
  return {
    sites: nearer.reduce((sum, i) => sum + siteCounts[i], 0),
    share: peopleAt(nearer, group).share,
  };
}
