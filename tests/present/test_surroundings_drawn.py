"""Existing facilities, and lines and areas, in figures and in a notebook's small map."""

import pytest
from helpers import box
from matplotlib.figure import Figure

from exactloc import Problem, enclose
from exactloc.present.figure.windows import Windows
from exactloc.present.maps import small_map
from exactloc.present.maps.framing import main_view
from exactloc.present.maps.scenes import scene_of


def line(*points):
    return {"type": "LineString", "coordinates": points}


def on_a_map(result):
    result.plot(axes := Figure().subplots())
    handles, labels = axes.get_legend_handles_labels()
    return axes, dict(zip(labels, handles, strict=True))


@pytest.fixture(scope="module")
def by_a_river():
    """The river runs on for ever, just south of the region. The canal is nowhere near."""
    lake = {"type": "Polygon", "coordinates": [box(6, 6, 9, 9), box(7, 7, 8, 8)]}
    sites = [(2, 3), line((-900, -2), (900, -2)), lake, line((500, 500), (600, 500))]
    options = {"names": ["Town", "River", "Lake", "Canal"], "distance": "euclidean"}
    return enclose(Problem(sites, "anticenter", box(0, 0, 10, 10), **options), digits=3)


@pytest.fixture(scope="module")
def plateau():
    """The site at (0, 0) stays 2 from a facility, and (10, 10) needs the new one within 2."""
    options = {"existing": [(0, 2), (-3, 5), (700, 0)], "distance": "euclidean"}
    return enclose(Problem([(0, 0), (10, 10)], "center", box(4, 4, 14, 14), **options), digits=3)


def test_a_shape_is_drawn_whole_and_its_first_vertex_is_no_town(by_a_river):
    axes, labelled = on_a_map(by_a_river)
    (dots,) = axes.collections
    assert dots.get_offsets().tolist() == [[2, 3]]
    assert labelled["lines and areas"].get_path().get_extents().bounds == (6, 6, 3, 3)
    assert any([900, -2] in own.get_xydata().tolist() for own in axes.lines)
    assert "Canal" not in {text.get_text() for text in axes.texts}


def test_the_view_reaches_to_what_is_near_and_counts_what_is_not(by_a_river, plateau):
    river, area = scene_of(by_a_river), scene_of(plateau)
    assert (main_view(river), main_view(area)) == ((0, -2, 10, 10), (-3, 0, 14, 14))
    assert Windows(river, []).out_of_view() == "1 line or area out of view"
    assert Windows(area, []).out_of_view() == "1 existing facility out of view"


def test_a_plateau_is_an_area_with_words(plateau):
    axes, labelled = on_a_map(plateau)
    assert labelled["existing facilities"].get_xydata().tolist() == [[0, 2], [-3, 5], [700, 0]]
    area = labelled["plateau: as good, or nearly"].get_path()
    assert area.contains_points([(10, 10), (11.9, 10), (11.5, 11.5)]).tolist() == [1, 1, 0]
    assert "A plateau of about 13 does as well as the best" in " ".join(axes.get_title().split())


def test_the_small_map_has_both(by_a_river, plateau, monkeypatch):
    shown = small_map.small_map(scene_of(plateau))
    assert "green: existing facilities" in shown and 'fill="#F8DFA6"' in shown
    assert 'stroke="#7B3294"' in small_map.small_map(scene_of(by_a_river))
    monkeypatch.setattr(small_map, "_MOST_SITES", 2)
    assert "too many lines and areas to draw" in small_map.small_map(scene_of(by_a_river))
