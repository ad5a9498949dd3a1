// What there is to say of the marker's place. The verdict and the readings come first.

// Each name is set apart, or those written from right to left would change places.
function orderRow([u, v], group) {
  const { name, order, sites } = group;
  sortFrom(u, v, group);
  const listed = order.flatMap((index) => [", ", element("bdi", {}, siteName(sites[index]))]);
  return [`Order${name ? ` of ${name}` : ""}, nearest first`, listed.slice(1)];
}

// For each group that a criterion counts, such as "3 towns, 31% of people".
function switchingRows([u, v]) {
  return [...new Set(criteria.map(({ group }) => groups[group]))].map((group) => {
    const { sites, share } = switchingTo(u, v, group);
    const noun = data.names && !group.name ? "town" : "site";
    const counted = `${sites.toLocaleString("en")} ${noun}${sites === 1 ? "" : "s"}`;
    const whole = group.hasInhabitants ? "people" : "all";
    const words = sites ? `${counted}, ${figure(100 * share, 3)}% of ${whole}` : "nobody";
    return [group.name ? `Would switch, of ${group.name}` : "Would switch", words];
  });
}

// Each has a `heading`, and gives a place's `text`.
const remarks = data.counts.map(({ heading, reach, unit }, index) => ({
  heading: capitalised(heading),
  text([u, v]) {
    const { units, share } = peopleWithin(u, v, groups[index], reach);
    return `${(Number(units) * unit).toLocaleString("en")} (${figure(100 * share, 3)}%)`;
  },
}));
if (data.parcels.length) {
  const text = (place) => data.parcels.find(({ rings }) => isWithin(rings, place))?.name ?? "";
  remarks.unshift({ heading: "Parcel", text });
}

function otherRows(marker) {
  const rows = data.existing.length ? switchingRows(marker) : [];
  rows.push(...remarks.map(({ heading, text }) => [heading, text(marker)]));
  rows.push(["Near", nearestSite(marker)]);
  if (data.globe) rows.push(["Longitude, latitude", degrees(marker).filter(Boolean).join(", ")]);
  rows.push(["x, y", coordinates(marker).join(", ")]);
  if (isShown("cuts")) rows.push(...groups.map((group) => orderRow(marker, group)));
  return rows;
}

// Its text is a string, or else a list that may take two lines.
function entry([term, text], className = "") {
  const isLong = Array.isArray(text);
  return [
    element("dt", { title: term, className }, term),
    isLong ? element("dd", { className: "long" }, ...text)
      : element("dd", { title: text, className }, text),
  ];
}

function mark(point, isOnSet, ties = []) {
  const marker = sampleAt(point);
  Object.assign(state, { marker, isOnSet, ties });
  const verdict = verdictAt(marker, isOnSet);
  const textContent = verdictText(verdict, marker);
  const className = verdict.isAllowed ? "" : "barred";
  Object.assign(byId("verdict"), { textContent, title: textContent, className });
  const readings = criteria.map((own, q) => [capitalised(own.title), amount(marker[2 + q], own)]);
  byId("readout").replaceChildren(
    ...readings.flatMap((row) => entry(row, "reading")),
    ...otherRows(marker).flatMap((row) => entry(row)),
  );
  redraw();
}

// Only keys make the readout speak, as a pointer would never let it finish.
function speak() {
  const parts = [byId("verdict"), ...byId("readout").children];
  byId("spoken").textContent = parts.map((part) => part.textContent).join(". ");
}
