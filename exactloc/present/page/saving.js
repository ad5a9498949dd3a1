// The files that the page saves, and the pins and sliders that a copy or a reload keeps.

// It is taken before anything is drawn, so a copy has the very script that its policy allows.
const asWritten = document.documentElement.cloneNode(true);

// As JSON with no "<" in it, so that no name can end its element.
function decisionText() {
  const pins = state.pins.map(({ name, sample: [u, v], verdict }) =>
    ({ name, at: [u, v], verdict }));
  return JSON.stringify({ pins, bounds: state.bounds }).replaceAll("<", "\\u003c");
}

// Only this tab has the storage, and a page in a notebook has none.
function remember() {
  try {
    sessionStorage.setItem(byId("decision").dataset.key, decisionText());
  } catch {}
}

function recalled() {
  try {
    return sessionStorage.getItem(byId("decision").dataset.key);
  } catch {
    return null;
  }
}

function restoreDecision() {
  const { pins, bounds } = JSON.parse(recalled() ?? byId("decision").textContent);
  Object.assign(state, { pins: pins.map(pinned), bounds });
}

function save(name, contents, type) {
  const href = URL.createObjectURL(new Blob([contents], { type }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

// It has a key of its own, or it would open with what the tab remembers of this page.
function saveCopy() {
  const decision = asWritten.querySelector("#decision");
  decision.textContent = decisionText();
  decision.dataset.key = crypto.getRandomValues(new Uint32Array(4)).join("-");
  save("decision.html", `<!doctype html>\n${asWritten.outerHTML}\n`, "text/html");
}

// An apostrophe keeps a spreadsheet from taking a name for a formula.
function savePins() {
  const quoted = (text) => `"${text.replace(/^(?=\s*[=+\-@])/, "'").replaceAll('"', '""')}"`;
  const headings = [
    "name", "x", "y", ...(data.globe ? ["lon", "lat"] : []), "nearest", "verdict",
    ...criteria.map(({ name, unit }) => `reading of ${withUnit(name, unit)}`),
    ...remarks.map(({ heading }) => heading.toLowerCase()),
  ];
  const rows = state.pins.map(({ name, sample, nearest, verdict }) => [
    quoted(name), ...coordinates(sample), ...(data.globe ? degrees(sample) : []),
    quoted(nearest), quoted(verdictText(verdict, sample)),
    ...criteria.map(({ exponent }, q) => figure(sample[2 + q], 6, exponent)),
    ...remarks.map(({ text }) => quoted(text(sample))),
  ]);
  const lines = [headings.map(quoted), ...rows].map((row) => `${row.join(",")}\r\n`);
  save("pins.csv", `\ufeff${lines.join("")}`, "text/csv");
}

async function saveAnswer() {
  const packed = Uint8Array.from(atob(byId("exact").textContent), (byte) => byte.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  save(byId("save-answer").value, await new Response(stream).blob(), "application/json");
}
