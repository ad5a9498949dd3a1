"""A page that is open in a browser, and what a person would do with it."""

import shapely
from gmpy2 import mpq


class Visit:
    """A page as its user has it: by what it shows, with no word from its script."""

    def __init__(self, tab):
        self.tab = tab

    @property
    def shown(self):
        script = """() => [
            ["verdict", document.getElementById("verdict").textContent],
            ...[...document.querySelectorAll("#readout dt")].map(
                (term) => [term.textContent, term.nextSibling.textContent]),
        ]"""
        return dict(self.tab.evaluate(script))

    @property
    def place(self):
        return tuple(map(mpq, self.shown["x, y"].split(", ")))

    @property
    def pins(self):
        return self.rows("#pins")

    def rows(self, table):
        script = "rows => rows.slice(1).map((row) => [...row.cells].map((own) => own.textContent))"
        return self.tab.locator(f"{table} tr").evaluate_all(script)

    def written(self, canvas):
        """The texts of its next drawing, each with its box."""
        script = """async (canvas) => {
            const context = canvas.getContext("2d"), texts = new Map();
            context.fillText = (text, x, y) =>
                texts.set(text, [x, y - 9, x + context.measureText(text).width, y + 2]);
            document.getElementById("layers").dispatchEvent(new Event("change"));
            await new Promise(requestAnimationFrame);
            delete context.fillText;
            return [...texts];
        }"""
        drawn = self.tab.locator(canvas).evaluate(script)
        return {text: shapely.box(*own) for text, own in drawn}

    def readings(self, count):
        return [float(text.split()[0]) for text in list(self.shown.values())[1 : 1 + count]]

    def point(self, canvas, across, down):
        corner = self.tab.locator(canvas).bounding_box()
        self.tab.mouse.move(*(pixel := (round(corner["x"]) + across, round(corner["y"]) + down)))
        return pixel

    def pixel_of(self, point):
        return self.pixels_of([point])[0]

    def pixels_of(self, points):
        """From the places that it shows in two corners of the map."""
        (_, (left, top)), (_, (right, _)) = (
            (self.point("#map", x, 45), self.place) for x in (5, 605)
        )
        size = (right - left) / 600
        return [(float(5 + (x - left) / size), float(45 + (top - y) / size)) for x, y in points]

    def colour(self, canvas, across, down):
        self.tab.wait_for_selector("#map[aria-busy=false]")
        script = """async (canvas, [x, y]) => {
            await new Promise(requestAnimationFrame);
            return [...canvas.getContext("2d").getImageData(x, y, 1, 1).data].slice(0, 3);
        }"""
        return "#" + bytes(self.tab.locator(canvas).evaluate(script, [across, down])).hex()

    def saved(self, button):
        with self.tab.expect_download() as download:
            self.tab.click(button)
        return download.value.path().read_text("utf-8-sig")
