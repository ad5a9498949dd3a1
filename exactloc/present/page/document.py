"""Put the page together: its markup, style and script, the answer in floats, and the exact one."""

import base64
import gzip
import hashlib
import html
import json
from collections.abc import Sequence
from importlib.resources import files
from string import Template

from exactloc.errors import InputError, notice
from exactloc.files import FilePath, write_whole
from exactloc.json_format.answers import encode_answer
from exactloc.json_format.enclosures import encode_enclosure
from exactloc.model.enclosed import Enclosed
from exactloc.model.solution import Solution
from exactloc.present.maps.scenes import scene_of
from exactloc.present.maps.small_graph import small_graph
from exactloc.present.page.contents import contents
from exactloc.present.page.pins import pin
from exactloc.present.page.plane import Plane
from exactloc.present.text.candidates import Candidate

_SCRIPTS = (
    *("shapes", "distances", "measures"),
    *("drawing", "labels", "field", "enclosure", "sites", "map", "chart"),
    *("verdicts", "readout", "sliders", "choices", "pins", "saving", "controls"),
)
_MAILABLE = 20_000_000

_OF_AN_ANSWER = {
    "held": "exact answer",
    "file": "answer.json",
    "nature": "The answer that it holds is exact.",
    "verdicts": "exact",
}
_OF_AN_ENCLOSURE = {
    "held": "enclosure",
    "file": "enclosure.json",
    "nature": "It holds an enclosure: proved bounds, not the exact answer.",
    "verdicts": "proved",
}


class Page(str):
    """A page's HTML. A notebook shows it in a frame, from which it can reach nothing else."""

    __slots__ = ()

    def _repr_html_(self) -> str:
        return (
            f'<iframe srcdoc="{html.escape(self)}" sandbox="allow-scripts allow-downloads" '
            'title="exactloc" style="width: 100%; height: 900px; border: 0"></iframe>'
        )

    def __repr__(self) -> str:
        return f"<The HTML of a page: {len(self):,} characters>"


def page(
    result: Solution | Enclosed,
    candidates: Sequence[Candidate] = (),
    *,
    title: str | None = None,
    path: FilePath | None = None,
) -> Page:
    """It is also written to `path`, if there is one.

    Users' words get in only as JSON with no "<" in it, and the script shows them only as text. The
    page's policy lets no other script run, and nothing be fetched.
    """
    if not result.optima:
        raise InputError("the page needs the optima, which were not found; a .png needs none")
    scene = scene_of(result)
    words = _OF_AN_ANSWER if scene.is_exact else _OF_AN_ENCLOSURE
    script = "\n".join(_asset(f"{name}.js") for name in _SCRIPTS)
    plane = Plane(result.problem.region.bounds)
    data = _as_json(contents(scene, small_graph(scene), plane, title))
    pins = [pin(candidate, scene, plane) for candidate in candidates]
    decision = _as_json({"pins": pins, "bounds": [None] * len(result.optima)})
    written = Template(_asset("page.html")).substitute(
        words,
        style=_asset("page.css"),
        script=script,
        digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        data=data,
        decision=decision,
        key=hashlib.sha256(f"{data}{decision}".encode()).hexdigest(),
        exact=base64.b64encode(gzip.compress(_file_of(result).encode(), 6, mtime=0)).decode(),
    )
    if len(written) > _MAILABLE:
        notice(f"the page takes {len(written) // 10**6} MB, as it holds the whole {words['held']}")
    if path is not None:
        write_whole(path, written.encode())
    return Page(written)


def _file_of(result: Solution | Enclosed) -> str:
    encoded = encode_enclosure(result) if isinstance(result, Enclosed) else encode_answer(result)
    return json.dumps(encoded)


def _as_json(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")


def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text("utf-8")
