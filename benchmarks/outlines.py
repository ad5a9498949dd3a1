"""A made-up country in longitude and latitude: a ragged coast, a hundred islands, and towns."""

import json
import math
import random
from pathlib import Path

ISLANDS = 100


def _ring(r: random.Random, lon: float, lat: float, radius: float, count: int) -> list[list[float]]:
    """Bays of every size, as on a real coast: waves whose heights fall with their length."""
    waves = [(round(1.6**k), r.uniform(0, math.tau)) for k in range(1, 30) if 1.6**k < count / 3]
    ring = []
    for step in range(count):
        angle = math.tau * step / count
        reach = radius * (
            1 + sum(0.16 * math.sin(n * angle + shift) / n**0.8 for n, shift in waves)
        )
        x = lon + 1.45 * reach * math.cos(angle)
        y = lat + reach * math.sin(angle)
        ring.append([round(x, 6), round(y, 6)])
    return [*ring, ring[0]]


def write_country(folder: Path, vertices: int, towns: int = 200) -> str:
    """Write its files, and give the options that name them."""
    r = random.Random(1)
    each = vertices // 4 // ISLANDS
    rings = [_ring(r, 2.5, 46.5, 3, vertices - each * ISLANDS)]
    for angle in (math.tau * k / ISLANDS for k in range(ISLANDS)):
        rings.append(
            _ring(r, 2.5 + 6.4 * math.cos(angle), 46.5 + 4.4 * math.sin(angle), 0.08, each)
        )
    outline = {"type": "MultiPolygon", "coordinates": [[ring] for ring in rings]}
    (folder / "outline.geojson").write_text(json.dumps(outline))
    rows = (f"{r.uniform(0, 5):.4f},{r.uniform(44.8, 48.2):.4f}" for _ in range(towns))
    (folder / "towns.csv").write_text("\n".join(["lon,lat", *rows]))
    return f"--sites {folder / 'towns.csv'} --region {folder / 'outline.geojson'}"
