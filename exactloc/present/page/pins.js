// The pinned locations. Each has a `name`, a `sample`, its `nearest` site and a `verdict`.

// A table that was saved before may come back through `check`, so its numbers are not used again.
const nextPinNumber = () => 1 + state.pins.reduce(
  (most, { name }) => Math.max(most, /^Pin (\d{1,9})$/.exec(name)?.[1] ?? 0), 0);

function pinned({ name, at, verdict }) {
  const sample = sampleAt(at);
  return { name, sample, verdict, nearest: nearestSite(sample) };
}

function pin() {
  const { marker, isOnSet, pins } = state;
  if (pins.some(({ sample }) => String(sample) === String(marker))) return;
  const name = `Pin ${nextPinNumber()}`;
  pins.push(pinned({ name, at: marker, verdict: verdictAt(marker, isOnSet) }));
  listPins();
}

// What a person compares comes first. Each has a `heading`, and gives a pin's `text`.
function pinColumns() {
  const readings = criteria.map((own, q) => ({
    heading: capitalised(own.title),
    text: ({ sample }) => amount(sample[2 + q], own),
  }));
  const onTheGlobe = ({ sample }) => degrees(sample).filter(Boolean).join(", ");
  return [
    { heading: "Name", className: "name", text: ({ name }) => name },
    { heading: "Verdict", className: "verdict", text: (p) => verdictText(p.verdict, p.sample) },
    ...readings,
    ...remarks.map(({ heading, text }) => ({ heading, text: ({ sample }) => text(sample) })),
    { heading: "Near", text: ({ nearest }) => nearest },
    data.globe ? { heading: "Longitude, latitude", text: onTheGlobe }
      : { heading: "x, y", text: ({ sample }) => coordinates(sample).join(", ") },
  ];
}

function pinRow(own, columns) {
  const cells = columns.map(({ heading, className = "", text }) => {
    const cell = element("td", { className }, text(own));
    cell.dataset.heading = heading;
    return cell;
  });
  const remove = element("button", { ariaLabel: `Remove ${own.name}` }, "Remove");
  remove.onclick = () => {
    state.pins.splice(state.pins.indexOf(own), 1);
    listPins();
    (byId("pins").querySelector("button") ?? byId("pin")).focus();
  };
  const last = element("td", { className: "remove" }, remove);
  return element("tr", { className: own.verdict.isAllowed ? "" : "barred" }, ...cells, last);
}

function listPins() {
  const columns = pinColumns();
  const rows = state.pins.map((own) => pinRow(own, columns));
  fillTable(byId("pins"), columns.map(({ heading }) => heading), rows);
  byId("save-pins").disabled = !rows.length;
  remember();
  redraw();
}

// One that is not allowed is a cross.
function drawPin(context, { verdict }, [x, y]) {
  if (verdict.isAllowed) paint(context, symbols([[x, y]], 4.5, 3), STYLES.pin);
  else paint(context, new Path2D(`M${x - 4} ${y - 4}l8 8m0 -8l-8 8`), STYLES.barredPin);
}

const pinLabel = ({ name, verdict }, [x, y]) => {
  const colour = verdict.isAllowed ? "#9a4300" : STYLES.barredPin.stroke;
  return { text: shortened(name), x, y, radius: 5, colour, isNeeded: true };
};
