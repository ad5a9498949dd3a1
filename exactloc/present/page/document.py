"""Put the page together: its markup, style and script, the answer in floats, and the exact one."""

import base64
import gzip
import hashlib
import json
from collections.abc import Sequence
from importlib.resources import files
from string import Template

from exactloc.errors import InputError, notice
from exactloc.model.enclosed import Enclosed
from exactloc.model.solution import Solution
from exactloc.present.maps.scenes import scene_of
from exactloc.present.maps.small_graph import small_graph
from exactloc.present.page.contents import contents
from exactloc.present.text.candidates import Mark

_SCRIPTS = (
    *("shapes", "distances", "measures"),
    *("drawing", "field", "enclosure", "sites", "map", "chart"),
    *("pins", "controls"),
)
_MAILABLE = 20_000_000

_OF_AN_ANSWER = {
    "kind": "Answer",
    "held": "exact answer",
    "file": "answer.json",
    "nature": "The answer that it holds is exact.",
    "verdicts": "exact",
}
_OF_AN_ENCLOSURE = {
    "kind": "Enclosure",
    "held": "enclosure",
    "file": "enclosure.json",
    "nature": "It holds an enclosure: proved bounds, not the exact answer.",
    "verdicts": "proved",
}


def page(result: Solution | Enclosed, text: str, marks: Sequence[Mark] = ()) -> bytes:
    """`text` is the answer's file, or the enclosure's.

    Users' words get in only as JSON with no "<" in it, and the script shows them only as text. The
    page's policy lets no other script run, and nothing be fetched.
    """
    if not result.optima:
        raise InputError("the page needs the optima, which were not found; a .png needs none")
    scene = scene_of(result)
    words = _OF_AN_ANSWER if scene.is_exact else _OF_AN_ENCLOSURE
    script = "\n".join(_asset(f"{name}.js") for name in _SCRIPTS)
    data = json.dumps(
        contents(scene, small_graph(scene), marks), separators=(",", ":"), allow_nan=False
    )
    written = Template(_asset("page.html")).substitute(
        words,
        style=_asset("page.css"),
        script=script,
        digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        data=data.replace("<", "\\u003c"),
        exact=base64.b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode(),
    )
    if len(written) > _MAILABLE:
        notice(f"the page takes {len(written) // 10**6} MB, as it holds the whole {words['held']}")
    return written.encode()


def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text("utf-8")
