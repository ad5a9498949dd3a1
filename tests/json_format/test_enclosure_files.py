import json
import pickle

import pytest
from helpers import DATA

from exactloc import (
    Answer,
    InputError,
    answer_from_json,
    enclose,
    enclosure_from_json,
    load_enclosure,
    to_json,
)

SAMPLES = sorted((DATA / "formats").glob("enclosure-*.json"))
PAIR = (DATA / "formats" / "enclosure-1-pair.json").read_text()


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.stem)
def test_a_saved_enclosure_opens_whole_and_agrees_with_a_new_one(path):
    saved = load_enclosure(path)
    derived = {"lonlat": None}
    assert json.loads(to_json(saved)) | derived == json.loads(path.read_text()) | derived
    assert pickle.loads(pickle.dumps(saved)) == saved and not isinstance(saved, Answer)

    fresh = enclose(saved.problem, each=True, work_limit=10_000)
    for old, new in zip(saved.optima, fresh.optima, strict=True):
        assert (old.at is None) == (new.at is None)
        assert old.at is None or (old.lower <= new.upper and new.lower <= old.upper)


def test_saved_pickles_open():
    old = pickle.loads((DATA / "formats" / "pickles-3" / "enclosures.pickle").read_bytes())
    for path in SAMPLES:
        assert str(old[path.stem]) == str(load_enclosure(path))
    assert old["shortlist"].slack and old["shortlist"].candidates[0].values[0] > 0


def test_neither_kind_is_taken_for_the_other():
    with pytest.raises(InputError, match="is no exact answer; load_enclosure reads it"):
        answer_from_json(PAIR)
    with pytest.raises(InputError, match="'exactloc-enclosure-1' was expected"):
        load_enclosure(DATA / "formats" / "answer-1-surds.json")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"upper": "-1e99"}, 'is below its "lower"'),
        ({"at": None}, "must all be null, or none"),
        ({"boxes": [["1", "0", "0", "0"]]}, r"\[left, bottom, right, top\]"),
        ({"criterion": "range"}, "not those of its problem"),
        ({"lowr": "0"}, "did you mean 'lower'"),
    ],
)
def test_a_damaged_file_is_refused(change, words):
    document = json.loads(PAIR)
    document["optima"][0] |= change
    with pytest.raises(InputError, match=words):
        enclosure_from_json(json.dumps(document))
