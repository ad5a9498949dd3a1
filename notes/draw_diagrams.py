"""Draw algorithm2.png, verdicts.png and sectors.png beside this file.

python notes/draw_diagrams.py
"""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from exactloc import Bisector, Boundary, Problem, Ray, Tangency, solve, subdivide

BLUE, ORANGE, GREY = "#0072B2", "#D55E00", "#999999"
STEPS = np.linspace(0, 1, 60)

EDGE_STYLES = {
    Boundary: {"color": "black", "linewidth": 1},
    Bisector: {"color": GREY, "linewidth": 1},
    Ray: {"color": GREY, "linewidth": 1, "linestyle": ":"},
    Tangency: {"color": ORANGE, "linewidth": 1, "linestyle": "--"},
}


def floats(points):
    return np.array([[float(value) for value in point] for point in points])


def edges_of(graph):
    for tail, head, labels, _, _ in graph.edges:
        yield floats([graph.vertices[tail], graph.vertices[head]]), EDGE_STYLES[type(labels[0])]


def draw_map(axes, problem, graph):
    for ends, style in edges_of(graph):
        axes.plot(*ends.T, **style)
    axes.plot(*floats(problem.sites).T, "ks", markersize=4)
    axes.set_aspect("equal")
    axes.axis("off")


def draw_efficient(axes, points, closed):
    axes.plot(*points.T, color=BLUE, linewidth=3, solid_capstyle="butt")
    for end, is_closed in zip(points[[0, -1]], closed, strict=True):
        if not is_closed:
            axes.plot(*end, "o", color=BLUE, markerfacecolor="white", zorder=3)


def algorithm2():
    box = [(0, 0), (9, 0), (9, 7), (0, 7)]
    problem = Problem([(2, 2), (7, 3), (3, 5)], ["weber", "anticenter"], box)
    graph, answer = subdivide(problem, tangency_lines=True), solve(problem)
    figure = Figure(figsize=(8, 3.2), layout="constrained")
    on_the_map, in_values = figure.subplots(1, 2)
    draw_map(on_the_map, problem, graph)
    for start, end, closed in answer.pareto.segments:
        draw_efficient(on_the_map, floats([start, end]), closed)
    on_the_map.set_title("The graph, and the Pareto set")
    for (p, q), style in edges_of(graph):
        in_values.plot(*floats(problem.values(p + t * (q - p)) for t in STEPS).T, **style)
    for piece in answer.front:
        low, high, closed = piece.values
        fs = [low + (high - low) * k / 30 for k in range(31)]
        draw_efficient(in_values, floats((f, piece.g_at(f)) for f in fs), closed)
    in_values.set(title="Its image, and the front", xlabel="F", ylabel="G", xticks=[], yticks=[])
    return figure


def verdicts():
    figure = Figure(figsize=(8, 2.4), layout="constrained")
    ys = np.linspace(-1.6, 1.6, 200)
    triangle = np.array([(-0.6, -0.85), (1.3, 1.05), (1.1, -0.9)])  # a side on w = y - 1/4
    cases = {"Apart: m > 0": -0.5, "Touching: m = 0": 0, "Crossing: m < 0 < M": 0.6}
    for axes, (title, lift) in zip(figure.subplots(1, 3), cases.items(), strict=True):
        corners = triangle + np.array([0, lift])
        axes.fill(*corners.T, color=BLUE, alpha=0.25)
        axes.text(0.7, lift - 0.6, "P(x)", ha="center", va="center")
        axes.plot(ys, ys**2, color="black", linewidth=1)
        axes.text(-1.05, 1.3, "g = 0")
        gap = 0.25 - lift  # the side meets the parabola where y² - y + gap = 0
        if gap <= 0.25:
            reach = np.sqrt(0.25 - gap)
            true = np.linspace(0.5 - reach, 0.5 + reach)
            axes.plot(true, true**2, color=ORANGE, linewidth=3, marker="o", markevery=[0, -1])
        axes.set(title=title, xlabel="y", ylabel="w", xticks=[], yticks=[], ylim=(-1.6, 1.9))
    return figure


def sectors():
    box = [(0, 0), (9, 0), (9, 6), (0, 6)]
    problem = Problem([(2, 2), (7, 4)], "center", box, distance="rectilinear")
    figure = Figure(figsize=(3.6, 2.4), layout="constrained")
    draw_map(figure.subplots(), problem, subdivide(problem))
    return figure


if __name__ == "__main__":
    for draw in (algorithm2, verdicts, sectors):
        draw().savefig(Path(__file__).with_name(f"{draw.__name__}.png"), dpi=90)
