// The distance to lines and areas. They are kept in trees of boxes, so that few segments are tried.
// A node has a `box`, as [left, bottom, right, top], and a branch has `halves` too.

const STRETCH = 8; // segments in a leaf

function boxAround(boxes) {
  const around = [Infinity, Infinity, -Infinity, -Infinity];
  for (const box of boxes) {
    for (const axis of [0, 1]) {
      around[axis] = Math.min(around[axis], box[axis]);
      around[axis + 2] = Math.max(around[axis + 2], box[axis + 2]);
    }
  }
  return around;
}

// The leaves are halved across the longer side of their box.
function treeOf(leaves) {
  if (leaves.length <= 1) return leaves[0];
  const box = boxAround(leaves.map((leaf) => leaf.box));
  const axis = box[2] - box[0] > box[3] - box[1] ? 0 : 1;
  const middleOf = (leaf) => leaf.box[axis] + leaf.box[axis + 2];
  const sorted = [...leaves].sort((one, other) => middleOf(one) - middleOf(other));
  const half = Math.floor(sorted.length / 2);
  return { box, halves: [treeOf(sorted.slice(0, half)), treeOf(sorted.slice(half))] };
}

function gapTo({ box }, u, v) {
  const x = Math.max(box[0] - u, 0, u - box[2]), y = Math.max(box[1] - v, 0, v - box[3]);
  return Math.sqrt(x * x + y * y);
}

// `distanceTo(leaf, u, v)` is never less than the gap to the leaf's box.
function nearestLeaf(node, u, v, distanceTo, best = { leaf: null, distance: Infinity }) {
  if (!node.halves) {
    const distance = distanceTo(node, u, v);
    return distance < best.distance ? { leaf: node, distance } : best;
  }
  let [near, far] = node.halves;
  if (gapTo(far, u, v) < gapTo(near, u, v)) [near, far] = [far, near];
  if (gapTo(near, u, v) < best.distance) best = nearestLeaf(near, u, v, distanceTo, best);
  if (gapTo(far, u, v) < best.distance) best = nearestLeaf(far, u, v, distanceTo, best);
  return best;
}

// A line as leaves of a few segments each. A line of one vertex has one segment, of no length.
function stretchesOf(line, isEdge) {
  if (line.length === 1) return stretchesOf([line[0], line[0]], isEdge);
  const stretches = [];
  for (let start = 0; start < line.length - 1; start += STRETCH) {
    const points = line.slice(start, start + STRETCH + 1);
    const box = boxAround(points.map((point) => [...point, ...point]));
    stretches.push({ box, isEdge, xy: Float64Array.from(points.flat()) });
  }
  return stretches;
}

const shapeTree = ({ rings, lines }) => treeOf([
  ...rings.flatMap((ring) => stretchesOf([...ring, ring[0]], true)),
  ...lines.flatMap((line) => stretchesOf(line, false)),
]);

function distanceToStretch({ xy }, u, v) {
  let least = Infinity;
  for (let i = 2; i < xy.length; i += 2) {
    const x = u - xy[i - 2], y = v - xy[i - 1];
    const dx = xy[i] - xy[i - 2], dy = xy[i + 1] - xy[i - 1];
    const t = Math.min(1, Math.max(0, (x * dx + y * dy) / (dx * dx + dy * dy) || 0));
    least = Math.min(least, (x - t * dx) ** 2 + (y - t * dy) ** 2);
  }
  return Math.sqrt(least);
}

// How many of the areas' edges a ray from the point to the east crosses.
function crossings({ box, halves, isEdge, xy }, u, v) {
  if (v < box[1] || v > box[3] || u > box[2]) return 0;
  if (halves) return crossings(halves[0], u, v) + crossings(halves[1], u, v);
  if (!isEdge) return 0;
  let crossed = 0;
  for (let i = 2; i < xy.length; i += 2) {
    const x = xy[i - 2], y = xy[i - 1], a = xy[i], b = xy[i + 1];
    if ((y > v) !== (b > v) && u < x + ((v - y) * (a - x)) / (b - y)) crossed += 1;
  }
  return crossed;
}

function distanceToShape(tree, u, v) {
  if (crossings(tree, u, v) % 2 === 1) return 0;
  return nearestLeaf(tree, u, v, distanceToStretch).distance;
}
