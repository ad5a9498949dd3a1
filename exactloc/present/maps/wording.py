"""A picture's title and notes, in a planner's words."""

from collections import Counter
from collections.abc import Iterator

from exactloc.errors import printable
from exactloc.model.problem import Problem
from exactloc.present.maps.scene import Scene
from exactloc.present.text.distances import adjectives
from exactloc.present.text.land_use import forbidden_sentence
from exactloc.present.text.readings import Reader, readers_for
from exactloc.present.text.words import DIGITS, Places

BEATEN = "allowed, but beaten by another place"
_MOST_NAMED = 5


def criterion_names(problem: Problem) -> list[str]:
    """Such as "farthest town". Two that would be called alike get their own names too."""
    readers = readers_for(problem)
    uses = Counter(reader.label for reader in readers)

    def name_of(reader: Reader) -> str:
        if not reader.label:
            return reader.name
        return reader.label if uses[reader.label] == 1 else f"{reader.label} ({reader.name})"

    return list(map(name_of, readers))


def title_of(scene: Scene, given: str | None) -> str:
    """The user's own, or else what is shown."""
    if given is not None:
        return "\n".join(map(printable, given.splitlines()))
    names = criterion_names(scene.problem)
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [f"{len(names) - _MOST_NAMED + 1:,} more criteria"]
    listed = " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
    if scene.pareto is not None:
        return f"Best compromises between {listed}"
    if not scene.optima:
        return f"Candidates for {listed}"
    if len(names) > 1:
        return f"Best places for {listed}, each alone"
    (reader,) = readers_for(scene.problem)
    pause = "," if "," in reader.meaning else ""
    return f"Where {reader.meaning}{pause} is {'greatest' if reader.more_is_better else 'least'}"


def requirement_words(problem: Problem) -> list[str]:
    """Such as "nearest town at least 5 km"."""
    words = []
    for objective, bound in problem.constraints:
        reader = Reader(objective, problem, Places(problem))
        relation = "at least" if reader.more_is_better else "at most"
        words.append(f"{reader.label or reader.name} {relation} {reader.amount(bound, DIGITS)}")
    return words


def conditions(scene: Scene) -> Iterator[str]:
    """Sentences without which the picture would mislead, whatever its title."""
    yield from scene.caveats
    if forbidden := forbidden_sentence(scene.problem):
        yield forbidden
    if required := requirement_words(scene.problem):
        yield f"Required: {'; '.join(required)}."
    yield from scene.plateaus


def distance_sentence(problem: Problem) -> Iterator[str]:
    """Nothing for the default."""
    if not problem.metric.is_default:
        words = adjectives(problem)
        yield f"{words[0].upper()}{words[1:]} distance."
