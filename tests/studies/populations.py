"""Random populations with known points, for measuring coverage. None uses pcastab's code."""
from dataclasses import dataclass
from typing import Callable, Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Random = np.random.Generator
Points = dict[str, Array]


@dataclass
class Population:
    """`truth` maps a sample's points and eigenvalues to the population's points on its axes."""

    settings: str
    draw: Callable[[Random], str]
    truth: Callable[[Points, Array], Points]
    units: bool = False


def as_csv(header: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    return "\n".join([",".join(header)] + [",".join(map(str, row)) for row in rows]) + "\n"


def names(stem: str, count: int) -> list[str]:
    return [f"{stem}{i}" for i in range(count)]


def stack(points: Points, labels: Sequence[str]) -> Array:
    """A point that the sample lacks counts as the origin."""
    return np.array([points.get(label, np.zeros(2)) for label in labels])


def cell_shares(rng: Random, rows: int, columns: int, inertias: Sequence[float]) -> Array:
    """A table with uneven margins and about these principal inertias."""
    margins = [rng.dirichlet(np.full(count, 6.0)) for count in (rows, columns)]
    if rows > 100:
        margins[0] = 1 / np.arange(8.0, rows + 8) / np.sum(1 / np.arange(8.0, rows + 8))
    sides = []
    for mass in margins:
        basis = np.c_[np.ones(len(mass)), rng.uniform(-1, 1, (len(mass), len(inertias)))]
        sides.append(
            np.linalg.qr(basis * np.sqrt(mass)[:, None])[0][:, 1:] / np.sqrt(mass)[:, None]
        )
    cells = np.outer(*margins) * np.maximum(1 + sides[0] * np.sqrt(inertias) @ sides[1].T, 0.05)
    return cells / cells.sum()


def profile_truth(cells: Array) -> Callable[[Points, Array], Points]:
    rows, columns = names("r", cells.shape[0]), names("c", cells.shape[1])

    def truth(points: Points, values: Array) -> Points:
        down = cells / cells.sum(1)[:, None] @ stack(points, columns) / np.sqrt(values)
        across = (cells / cells.sum(0)).T @ stack(points, rows) / np.sqrt(values)
        return dict(zip(rows + columns, np.r_[down, across]))

    return truth


def table(
    rng: Random, rows: int, columns: int, total: int, strengths: Sequence[float]
) -> Population:
    """A strength of 1 is an axis just strong enough to leave the noise."""
    edge = np.sqrt((rows - 1) * (columns - 1)) / total
    cells = cell_shares(rng, rows, columns, [edge * strength for strength in strengths])

    def draw(rng: Random) -> str:
        counts = rng.multinomial(total, cells.ravel()).reshape(cells.shape)
        return as_csv(
            ["id"] + names("c", columns), ([f"r{i}", *row] for i, row in enumerate(counts))
        )

    return Population("[analysis]\nmethod = ca\n", draw, profile_truth(cells))


def answers(
    rng: Random, rows: int, columns: int, people: int, strengths: Sequence[float]
) -> Population:
    """Each person belongs to a column and gives eight words, with a liking for their own."""
    edge = np.sqrt((rows - 1) * (columns - 1)) / (people * 3)
    cells = cell_shares(rng, rows, columns, [edge * strength for strength in strengths])

    def draw(rng: Random) -> str:
        cases = []
        for person, column in enumerate(rng.choice(columns, people, p=cells.sum(0))):
            own = rng.dirichlet(3 * cells[:, column] / cells[:, column].sum())
            cases += [(f"p{person}", f"r{i}", f"c{column}") for i in rng.choice(rows, 8, p=own)]
        return as_csv(["person", "word", "group"], cases)

    settings = (
        "layout = cases\nrows = word\ncolumns = group\nunit = person\n[analysis]\nmethod = ca\n"
    )
    return Population(settings, draw, profile_truth(cells), True)


def rate(values: Array) -> Array:
    return np.clip(np.rint(4 + values), 1, 7)


def measures(
    rng: Random,
    p: int,
    n: int,
    strengths: Sequence[float],
    scale: bool = False,
    rows: str = "gaussian",
    visits: int = 1,
) -> Population:
    """Factors over noise of uneven variance. A strength of 1 is one just leaving the noise."""
    axes = np.linalg.qr(rng.standard_normal((p, len(strengths))))[0].T
    spikes = np.array(strengths) * max(np.sqrt(p / n), 0.5)
    root = np.r_[np.sqrt(spikes)[:, None] * axes, np.diag(np.sqrt(rng.uniform(0.5, 1.5, p)))]
    covariance = root.T @ root
    if rows == "ratings":
        covariance = np.mean(
            [np.cov(rate(rng.standard_normal((20_000, len(root))) @ root).T) for _ in range(25)],
            axis=0,
        )
    if scale:
        covariance /= np.sqrt(np.outer(np.diag(covariance), np.diag(covariance)))
    labels = names("c", p)

    def draw(rng: Random) -> str:
        normals = rng.standard_normal((n * visits, len(root)))
        if visits > 1:
            normals = (
                normals + np.repeat(rng.standard_normal((n, len(root))), visits, 0)
            ) / np.sqrt(2)
        if rows == "heavy":
            normals *= np.sqrt(4 / rng.chisquare(6, (n, 1)))
        values = rate(normals @ root) if rows == "ratings" else np.round(normals @ root, 5)
        return as_csv(
            ["person"] + labels,
            ([f"p{i // visits}", *row] for i, row in enumerate(values.tolist())),
        )

    def truth(points: Points, values: Array) -> Points:
        return dict(zip(labels, covariance @ stack(points, labels) / values))

    settings = (
        "unit = person\n" if visits > 1 else ""
    ) + f"[analysis]\nscale = {str(scale).lower()}\n"
    return Population(settings, draw, truth, visits > 1)


def supplementary(population: Population, active: int, total: int) -> Population:
    """The same variables with the last ones made supplementary, and only those judged."""
    labels = names("c", total)

    def truth(points: Points, values: Array) -> Points:
        found = population.truth({label: points[label] for label in labels[:active]}, values)
        return {label: found[label] for label in labels[active:]}

    keys = f"supplementary-columns = {labels[active]}..{labels[-1]}\n"
    return Population(population.settings + keys, population.draw, truth)


def survey(rng: Random, questions: int, n: int, clarity: float, visits: int = 1) -> Population:
    """Four latent classes answer questions of four levels independently."""
    chances = np.exp(
        clarity * rng.standard_normal((4, questions, 4)) + rng.normal(0, 0.4, (questions, 4))
    )
    chances /= chances.sum(2, keepdims=True)
    flat = chances.reshape(4, -1)
    same_question = np.kron(np.eye(questions), np.ones((4, 4)))
    pairs = flat.T @ flat / 4 * (1 - same_question) + np.diag(flat.mean(0))
    labels = [f"q{q}=l{level}" for q in range(questions) for level in range(4)]

    def draw(rng: Random) -> str:
        bounds = chances.cumsum(2)[np.repeat(rng.integers(4, size=n), visits)]
        chance = rng.random((n * visits, questions, 1))
        kept = rng.random(chance.shape) < 0.5
        chance = np.where(kept, np.repeat(rng.random((n, questions, 1)), visits, 0), chance)
        levels = (chance > bounds[:, :, :3]).sum(2)
        return as_csv(
            ["person"] + names("q", questions),
            ([f"p{i // visits}"] + [f"l{x}" for x in row] for i, row in enumerate(levels.tolist())),
        )

    def truth(points: Points, values: Array) -> Points:
        return dict(
            zip(
                labels,
                pairs / np.diag(pairs)[:, None] @ stack(points, labels) / (questions * values),
            )
        )

    settings = ("unit = person\n" if visits > 1 else "") + "[analysis]\nmethod = mca\n"
    return Population(settings, draw, truth, visits > 1)
