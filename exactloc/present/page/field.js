// The criteria on a grid over the map's view, worked out a little at a time, ever more finely.

const field = { grid: null, job: 0, masks: new Map() };

const isFieldNeeded = () => isBounded() || requirements.length > 0;

function refineField(toPlane, width, height, onChange) {
  const job = ++field.job;
  const corners = [toPlane([0, 0]), toPlane([width, height])];
  byId("map").setAttribute("aria-busy", isFieldNeeded());
  if (!isFieldNeeded()) {
    field.grid = null;
    return;
  }

  function* work() {
    for (const pixels of [24, 8, 3]) {
      const columns = Math.ceil(width / pixels);
      const rows = Math.ceil(height / pixels);
      const samples = [];
      const [[left, top], [right, bottom]] = corners;
      for (let i = 0; i < rows * columns; i++) {
        const u = left + (((i % columns) + 0.5) * (right - left)) / columns;
        const v = top + ((Math.floor(i / columns) + 0.5) * (bottom - top)) / rows;
        samples.push(sampleAt([u, v]));
        yield;
      }
      field.grid = { corners, columns, rows, samples };
      field.masks.clear();
      onChange();
    }
    byId("map").setAttribute("aria-busy", "false");
  }

  const steps = work();
  function slice() {
    for (const end = performance.now() + 12; performance.now() < end; ) {
      if (job !== field.job || steps.next().done) return;
    }
    setTimeout(slice);
  }
  setTimeout(slice, field.grid ? 100 : 0);
}

const isLeft = (sample) => isAcceptable(sample) && !broken(sample).length;
const isUnmet = (sample) => broken(sample).length > 0;

// Opaque where the samples pass the test.
function maskOf(test) {
  const { columns, rows, samples } = field.grid;
  const pixels = new ImageData(columns, rows);
  samples.forEach((sample, i) => {
    if (test(sample)) pixels.data[4 * i + 3] = 255;
  });
  const canvas = element("canvas", { width: columns, height: rows });
  canvas.getContext("2d").putImageData(pixels, 0, 0);
  return canvas;
}

function paintWhere(test, context, path, colour) {
  if (!field.grid) return;
  if (!field.masks.has(test)) field.masks.set(test, maskOf(test));
  const image = field.masks.get(test);
  const tint = image.getContext("2d");
  Object.assign(tint, { globalCompositeOperation: "source-in", fillStyle: colour });
  tint.fillRect(0, 0, image.width, image.height);
  const [[left, top], [right, bottom]] = field.grid.corners.map(onMap);
  context.save();
  context.clip(path);
  context.drawImage(image, left, top, right - left, bottom - top);
  context.restore();
}
