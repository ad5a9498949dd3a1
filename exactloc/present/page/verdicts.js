// How a place fares, as far as floats can tell.

// The criterion that is nearest to its best, for its range.
function optimalAt(sample) {
  const gaps = criteria.map(({ best, range: [low, high] }, q) =>
    Math.abs(sample[2 + q] - best) / (high - low || 1));
  return criteria[gaps.indexOf(Math.min(...gaps))];
}

const forWhich = (own) => (criteria.length > 1 ? ` for ${own.title}` : "");

// Why a place is not allowed, or null.
function faultAt(sample) {
  if (data.region && !isWithin(data.region, sample)) {
    const zone = data.zones.find(({ rings }) => isWithin(rings, sample));
    if (zone) return zone.words;
    return isWithin(data.ground, sample) ? "in a forbidden zone" : "outside the region";
  }
  const [breach] = broken(sample);
  return breach ? `breaks “${breach.text}”` : null;
}

function standingInAnswer(sample, isOnSet) {
  if (!isOnSet) return data.words.beaten;
  return data.isPareto ? "a best compromise" : `a best place${forWhich(optimalAt(sample))}`;
}

// Being in a box proves nothing. Being in none proves that a place is not among the best.
function standingInEnclosure(sample, isListed) {
  if (data.isPareto) {
    if (isListed) return "a best compromise, within the slack";
    return isInBoxes(data.boxes, sample) ? data.words.mayBeEfficient : data.words.beaten;
  }
  if (isListed) return `the best found${forWhich(optimalAt(sample))}`;
  const possible = criteria.find(({ boxes }) => isInBoxes(boxes, sample));
  if (!possible) return data.words.beaten;
  return `${possible.isPlateau ? "on the plateau" : data.words.mayBeOptimal}${forWhich(possible)}`;
}

// A place on the set is allowed, even if rounding has taken it over a border.
function verdictAt(sample, isOnSet) {
  const fault = isOnSet ? null : faultAt(sample);
  if (fault) return { isAllowed: false, words: fault };
  const standing = data.isExact ? standingInAnswer : standingInEnclosure;
  return { isAllowed: true, words: standing(sample, isOnSet) };
}

function verdictText({ isAllowed, words }, sample) {
  if (!isAllowed) return `not allowed: ${words}`;
  return isAcceptable(sample) ? words : `${words}; fails a slider`;
}
