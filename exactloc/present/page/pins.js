// The table of pinned locations, and the files that the page saves.

// Children that are text are only ever appended as text.
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// A table that was saved before may come back through `check`, so its numbers are not used again.
let pinsMade = data.pins.reduce(
  (most, { name }) => Math.max(most, /^Pin (\d{1,9})$/.exec(name)?.[1] ?? 0), 0);

const pinned = (name, sample) => ({ name, sample, nearest: nearestSite(sample) });

function pin() {
  if (state.pins.some(({ sample }) => String(sample) === String(state.marker))) return;
  pinsMade += 1;
  state.pins.push(pinned(`Pin ${pinsMade}`, state.marker));
  listPins();
}

const pinHeadings = () => [
  "name", "x", "y", ...(data.globe ? ["lon", "lat"] : []), "nearest",
  ...criteria.map((own) => `reading of ${withUnit(own)}`),
];

const pinRow = ({ name, sample, nearest }, asText = (text) => text) => [
  asText(name), ...coordinates(sample), ...(data.globe ? degrees(sample) : []), asText(nearest),
  ...criteria.map(({ exponent }, q) => figure(sample[2 + q], 6, exponent)),
];

function listPins() {
  const rows = state.pins.map((own, index) => {
    const remove = element("button", { ariaLabel: `Remove ${own.name}` }, "Remove");
    remove.onclick = () => {
      state.pins.splice(index, 1);
      listPins();
      (byId("pins").querySelector("button") ?? byId("pin")).focus();
    };
    return element("tr", {}, ...[...pinRow(own), remove].map((cell) => element("td", {}, cell)));
  });
  const head = pinHeadings().map((text) => element("th", { scope: "col" }, text));
  byId("pins").replaceChildren(...(rows.length ? [element("tr", {}, ...head), ...rows] : []));
  byId("save-pins").disabled = !rows.length;
  redraw();
}

function save(name, contents, type) {
  const href = URL.createObjectURL(new Blob([contents], { type }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

// An apostrophe keeps a spreadsheet from taking a name for a formula.
function savePins() {
  const quoted = (text) => `"${text.replace(/^(?=\s*[=+\-@])/, "'").replaceAll('"', '""')}"`;
  const rows = [pinHeadings().map(quoted), ...state.pins.map((own) => pinRow(own, quoted))];
  save("pins.csv", `\ufeff${rows.map((row) => `${row.join(",")}\r\n`).join("")}`, "text/csv");
}

async function saveAnswer() {
  const packed = Uint8Array.from(atob(byId("exact").textContent), (byte) => byte.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  save(byId("save-answer").value, await new Response(stream).blob(), "application/json");
}
