"""Drawings whose paths border on each other, and what can be asked of their borders."""

from collections import Counter

import numpy as np
from shapely import geometry
from shapely.ops import unary_union, voronoi_diagram
from support import polyline

from benchmarks import colours, judge


def ring(z):
    return polyline(np.column_stack([z.real, z.imag]), closed=True)


def box(left, top, right, bottom):
    return f"M{left} {top}H{right}V{bottom}H{left}Z"


def arc(centre, radius, begin=0, end=360, nodes=90):
    return centre + radius * np.exp(1j * np.radians(np.linspace(begin, end, nodes)))


def disc_among_three(nodes=60):
    """Return the data of a disc of radius 40 about (100, 100), and of the sectors around it."""
    sides = [arc(100 + 100j, 40, a, a + 120, nodes) for a in (10, 130, 250)]
    sectors = [np.append(z, 100 + 100j + 2.2 * (z[::-1] - 100 - 100j)) for z in sides]
    return [ring(np.concatenate([z[:-1] for z in sides])), *map(ring, sectors)]


def divided(line, longest):
    """Return the ring with each edge in equal parts."""
    ends = np.array(line.coords)
    counts = np.ceil(np.hypot(*np.diff(ends, axis=0).T) / longest).astype(int)
    parts = (np.linspace(a, b, n, endpoint=False) for a, b, n in zip(ends, ends[1:], counts))
    return geometry.LinearRing(np.vstack([*parts]))


def shaken_map(seed, shake, cells=7):
    """Return the data of wavy cells that fill a square, each with its own nodes and errors."""
    rng, frame, data = np.random.default_rng(seed), geometry.box(0, 0, 100, 100), []
    sites = geometry.MultiPoint(rng.uniform(5, 95, (cells, 2)))
    for cell in voronoi_diagram(sites, frame).geoms:
        line = divided((cell & frame).exterior, rng.uniform(1.5, 3))
        z = np.array(line.coords)[:-1] @ [1, 1j]
        z += 2 * np.sin(z.imag / 7) + 2j * np.sin(z.real / 6)
        z += rng.uniform(-shake, shake, (len(z), 2)) @ [1, 1j]
        data.append(ring(z[:: rng.choice([1, -1])]))
    return data


def traced_emblem(seed, stacked=False):
    """Return a picture and its trace."""
    return drawing(colours.emblem(seed)), drawing(colours.emblem_layers(seed, stacked))


def trace_and_map():
    """Return a drawing in which welding and shared borders each have their own effect."""
    cells = "".join(f'<path id="m{i}" d="{d}"/>' for i, d in enumerate(disc_among_three()))
    beside = f'<g transform="translate(200 200)">{cells}</g></svg>'
    return traced_emblem(0)[1].replace(b"</svg>", beside.encode())


def drawing(layers):
    return colours.svg(layers, 400, 400).encode()


def shared_length(data):
    """Return the length of the chords of the segments that two paths have, to the last digit."""
    owners = Counter()
    for shape in judge.shapes(data).values():
        rows = (np.round(row, 5) for outline in shape for row in outline.cubics)
        owners.update({frozenset([tuple(row), tuple(row[::-1])]) for row in rows})
    rows = [next(iter(both)) for both, count in owners.items() if count > 1]
    return sum(abs(row[3] - row[0]) for row in rows)


def open_ends(data):
    lines = (line for shape in judge.shapes(data).values() for line in shape if not line.closed)
    return [end for line in lines for end in np.round(line.cubics[[0, -1], [0, 3]], 3)]


def areas(data):
    return [colours.area(shape, 0.2) for shape in judge.shapes(data).values()]


def cracks(data):
    """Return the area that lies among the paths and in none, or in two."""
    parts = areas(data)
    whole = unary_union(parts)
    holes = (
        geometry.Polygon(r).area for p in getattr(whole, "geoms", [whole]) for r in p.interiors
    )
    return sum(holes) + sum(part.area for part in parts) - whole.area


def unroundness(shape):
    """Return how much the distance from the best centre varies."""
    z = judge.points_on(shape, 0.5)
    rows = np.column_stack([2 * z.real, 2 * z.imag, np.ones(len(z))])
    x, y, _ = np.linalg.lstsq(rows, np.abs(z) ** 2, rcond=None)[0]
    return np.ptp(np.abs(z - complex(x, y)))
