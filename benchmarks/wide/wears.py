"""More ways to wear an outline down, and ways to flatten one. Each returns path data."""

from __future__ import annotations

import io
import re
import subprocess
from collections.abc import Callable
from typing import NamedTuple

import autotrace
import numpy as np
import vtracer
from PIL import Image, ImageDraw
from scipy.ndimage import gaussian_filter1d

from .. import judge, wear
from ..wear import Scanner
from .score import Shape, read

Wear = Callable[[str, np.random.Generator], str]
Line = tuple[np.ndarray, bool]  # points, of which a ring repeats its first, and whether it is one

_BERNSTEIN = np.array([1, 3, 3, 1])


def _basis(t: np.ndarray) -> np.ndarray:
    return _BERNSTEIN * t[:, None] ** np.arange(4) * (1 - t[:, None]) ** np.arange(4)[::-1]


def _spelled(z: np.ndarray, digits: int = 3) -> str:
    return " ".join(f"{p.real:.{digits}f} {p.imag:.{digits}f}" for p in z.ravel().tolist())


def polylines(lines: list[Line], digits: int = 3) -> str:
    return "".join(f"M{_spelled(z[: len(z) - ring], digits)}{'Z' * ring}" for z, ring in lines)


def cubic_data(shape: Shape, digits: int = 3) -> str:
    return "".join(
        f"M{_spelled(z[0, :1], digits)}C{_spelled(z[:, 1:], digits)}{'Z' * ring}"
        for z, ring in shape
    )


def resized(shape: Shape, size: float, corner: complex) -> str:
    """Return the data of the shape, with the longer side of its box this long."""
    z = np.concatenate([_points(cubics, 4) for cubics, _ in shape])
    low, scale = complex(z.real.min(), z.imag.min()), size / max(np.ptp(z.real), np.ptp(z.imag))
    return cubic_data([judge.Outline((p - low) * scale + corner, ring) for p, ring in shape], 5)


def _evenly(z: np.ndarray, spacing: float, least: int = 6) -> np.ndarray:
    along = np.append(0, np.cumsum(np.abs(np.diff(z))))
    return np.interp(
        np.linspace(0, along[-1], max(round(along[-1] / spacing), least) + 1), along, z
    )


def _points(cubics: np.ndarray, steps: int = 48) -> np.ndarray:
    return np.append((cubics @ _basis(np.arange(steps) / steps).T).ravel(), cubics[-1, 3])


def _noise(rng: np.random.Generator, count: int, slow: float) -> np.ndarray:
    """Return offsets of about 1 each way, which keep their course for about `slow` steps."""
    noise = gaussian_filter1d(rng.normal(size=(count + 200, 2)) @ [1, 1j], slow + 1e-6, mode="wrap")
    return noise[:count] / noise.real.std()


def _by_hand(d: str, rng: np.random.Generator, spacing: float, *strays: tuple) -> list[Line]:
    """Each of the `strays` says how far the points stray, and for how many px in one direction."""
    lines = []
    for cubics, closed in read(d):
        z = _evenly(_points(cubics), spacing)
        noise = sum(far * _noise(rng, len(z), slow / spacing) for far, slow in strays)
        lines.append((z + noise - closed * np.linspace(0, noise[-1] - noise[0], len(z)), closed))
    return lines


def _as_moved(d: str, rng: np.random.Generator, pace: float) -> list[Line]:
    """Return where a hand is at equal times. It drifts, trembles, and slows down in bends."""
    lines, drift = [], (rng.uniform(0.15, 0.45), rng.uniform(2.5, 9))
    for z, closed in _by_hand(d, rng, 0.25, drift, (rng.uniform(0, 0.12), 0.5)):
        way = np.gradient(gaussian_filter1d(z, 8, mode="nearest"))
        bend = gaussian_filter1d(np.abs(np.gradient(way / (np.abs(way) + 1e-9))), 8)
        bend[[0, -1]] += 3 * (not closed)
        slowness = np.cbrt(1 + 300 * gaussian_filter1d(bend, 4)) ** rng.uniform(0.5, 1.5)
        time = np.cumsum(slowness * np.exp(0.3 * _noise(rng, len(z), 60).real))
        count = max(round(len(z) / 4 / pace), 10)
        times = np.arange(count + 1.0)
        times[1:-1] += rng.choice([0, 0.15, 0.4]) * rng.uniform(-1, 1, count - 1)
        lines.append((np.interp(time[0] + times * np.ptp(time) / count, time, z), closed))
    return lines


def _schneider(z: np.ndarray, leave: complex, arrive: complex, error: float) -> list[np.ndarray]:
    """Return cubics by the method of Graphics Gems, which most drawing programs use."""
    along = np.append(0, np.cumsum(np.abs(np.diff(z))))
    t, ways = along / along[-1], np.array([leave / abs(leave), -arrive / abs(arrive)])
    for _ in range(3):
        basis = _basis(t)
        rows, rest = basis[:, 1:3] * ways, z - basis @ z[[0, 0, -1, -1]]
        reach = np.linalg.lstsq((rows.conj().T @ rows).real, (rows.conj().T @ rest).real, 1e-9)[0]
        if reach.min() < 1e-6 or reach.max() > along[-1]:
            reach[:] = abs(z[-1] - z[0]) / 3
        cubic = np.array([z[0], *(z[[0, -1]] + ways * reach), z[-1]])
        miss = z - basis @ cubic
        if np.abs(miss).max() < error:
            return [cubic]
        speed = (_basis(t + 1e-4) - basis) @ cubic * 1e4 + 1e-9
        t[1:-1] = np.clip(t + (miss / speed).real, 0, 1)[1:-1]
    cut = int(np.clip(np.abs(miss).argmax(), 1, len(z) - 2))
    way = (z[cut + 1] - z[cut - 1]) or 1
    return _schneider(z[: cut + 1], leave, way, error) + _schneider(z[cut:], way, arrive, error)


def _fitted(z: np.ndarray, error: float) -> np.ndarray:
    z = z[np.diff(z, prepend=np.nan) != 0]
    if len(z) < 2:
        return np.zeros((0, 4))
    return np.array(_schneider(z, z[1] - z[0], z[-1] - z[-2], error))


def _on_grid(z: np.ndarray, pitch: float) -> np.ndarray:
    return np.round(z / pitch) * pitch


def jittered(d: str, rng: np.random.Generator) -> str:
    """Points that each miss on their own, as a tablet or a satellite receiver records them."""
    spacing, far = 2 ** rng.uniform(-1.7, 2), rng.uniform(0.08, 0.35)
    return polylines(_by_hand(d, rng, spacing, (far, rng.choice([0, 0, 0, 1.5, 3]))))


def sketched(d: str, rng: np.random.Generator) -> str:
    """A spline through the points of a wavering hand."""
    shape = []
    for z, closed in _by_hand(d, rng, rng.uniform(1.5, 4), (0.3, rng.uniform(1.5, 6))):
        way = np.gradient(z) / 3
        if closed:
            way[[0, -1]] = (z[1] - z[-2]) / 6
        cubics = np.column_stack([z[:-1], (z + way)[:-1], (z - way)[1:], z[1:]])
        shape.append(judge.Outline(cubics, closed))
    return cubic_data(shape)


def recorded(d: str, rng: np.random.Generator) -> str:
    """A pen or a mouse on the pixels of a screen, as a whiteboard keeps it, maybe with some lag."""
    pitch, lag, lines = rng.uniform(0.15, 0.7), rng.choice([0, 0.6]), []
    for z, ring in _as_moved(d, rng, 2 ** rng.uniform(-0.5, 2.5)):
        z = gaussian_filter1d(_on_grid(z, pitch), lag + 1e-6, mode="nearest")
        lines.append((z, ring))
    return polylines(lines)


def pencilled(d: str, rng: np.random.Generator) -> str:
    """The same under the fitter of a pencil tool, whose smoothing may be low or high."""
    pitch, error = rng.uniform(0.2, 0.5), 2 ** rng.uniform(-2, 0.3)
    lines = _as_moved(d, rng, rng.uniform(0.4, 1.5))
    return cubic_data(
        [judge.Outline(_fitted(_on_grid(z, pitch), error), ring) for z, ring in lines]
    )


def _autotrace(ink: np.ndarray, corner: complex, **options: float) -> str:
    white, shape = (255, 255, 255), []
    picture = autotrace.Bitmap(np.array(_photo(ink).convert("RGB")))
    for path in picture.trace(background_color=white, **options).paths:
        z = np.array([[complex(p.x, len(ink) - p.y) for p in s.points] for s in path.splines])
        lines = [spline.degree == 1 for spline in path.splines]
        z[lines] = np.linspace(z[:, 0], z[:, 3], 4).T[lines]
        shape.append(judge.Outline(z + corner, bool(abs(z[0, 0] - z[-1, 3]) < 1e-3)))
    return cubic_data(shape)


def autotraced(d: str, rng: np.random.Generator) -> str:
    """AutoTrace's outlines, which Trace Bitmap offers too. Its default is to stray by 2 px."""
    image, corner = wear.scan(d, _scanner(rng))
    return _autotrace(1.0 * (image > 0.5), corner, error_threshold=rng.choice([1, 2, 2]))


def centred(d: str, rng: np.random.Generator) -> str:
    """AutoTrace's centre lines, of the shape as a pen would draw it."""
    lines = [_evenly(_points(cubics), 0.5) for cubics, _ in read(d)]
    z, radius = np.concatenate(lines), rng.uniform(0.8, 2)
    ink = Image.new("1", (int(z.real.max()) + 9, int(z.imag.max()) + 9))
    pen = ImageDraw.Draw(ink)
    for p in z.tolist():
        pen.ellipse([round(v + k * radius) for k in (-1, 1) for v in (p.real, p.imag)], 1)
    return _autotrace(1.0 * np.array(ink), -1j, centerline=True)


def rounded(d: str, rng: np.random.Generator) -> str:
    """Chords whose nodes were rounded to a grid that can be seen."""
    pitch = rng.uniform(0.4, 1)
    return polylines(
        [(_on_grid(_points(z, 1), pitch), ring) for z, ring in read(flattened(d, rng))]
    )


def gridded(d: str, rng: np.random.Generator) -> str:
    """Every few pixels of a line that is one pixel wide, as a skeleton or a plotter file has it."""
    pitch, step = rng.uniform(0.6, 1), rng.uniform(1, 4)
    return polylines([(_on_grid(_evenly(_points(z), step), pitch), ring) for z, ring in read(d)])


def _scanner(rng: np.random.Generator) -> Scanner:
    return Scanner(1, rng.uniform(0.5, 1.3), rng.uniform(0.01, 0.09), int(rng.integers(1 << 30)))


def _photo(ink: np.ndarray) -> Image.Image:
    return Image.fromarray(np.uint8(255 - 255 * ink.clip(0, 1)))


def _dark_paths(svg: str, corner: complex, pixel: float) -> str:
    shape = []
    for path in re.findall("<path[^>]*>", svg):
        if re.search(r'fill="(#0|rgb\(\d\d?,)', path) and (d := re.findall(r' d="(M[^"]+)', path)):
            x, y = (re.findall(r"translate\((.*?),(.*?)\)", path) or [(0, 0)])[0]
            at = corner + complex(float(x), float(y))
            shape += [judge.Outline((z + at) * pixel, True) for z, _ in read(d[0])]
    return cubic_data(shape)


def vtraced(d: str, rng: np.random.Generator) -> str:
    """VTracer's curves, or its polygons, for a sharp picture."""
    pixel, mode = rng.uniform(0.45, 1), rng.choice(["spline"] * 3 + ["polygon"])
    ink, corner = wear.coverage(d, pixel)
    _photo(ink).save(png := io.BytesIO(), "PNG")
    svg = vtracer.convert_raw_image_to_svg(png.getvalue(), "png", colormode="binary", mode=mode)
    return _dark_paths(svg, corner, pixel)


def imagetraced(d: str, rng: np.random.Generator) -> str:
    """The lines and parabolas of imagetracerjs, which node has to find by NODE_PATH."""
    pixel = rng.uniform(0.33, 0.8)
    ink, corner = wear.coverage(d, pixel)
    script = """const [height, width] = process.argv.slice(1).map(Number);
        const pal = [0, 255].map(v => ({r: v, g: v, b: v, a: 255}));
        const picture = {height, width, data: require("fs").readFileSync(0)};
        console.log(require("imagetracerjs").imagedataToSVG(picture, {pal, roundcoords: 3}))"""
    command, rgba = ["node", "-e", script, *map(str, ink.shape)], _photo(ink).convert("RGBA")
    return _dark_paths(
        subprocess.check_output(command, input=rgba.tobytes()).decode(), corner, pixel
    )


def enlarged(d: str, rng: np.random.Generator) -> str:
    """A small JPEG that was enlarged before potrace saw it."""
    ink, corner = wear.coverage(d, 1)
    times = int(rng.integers(2, 6))
    _photo(ink).save(jpeg := io.BytesIO(), "JPEG", quality=int(rng.integers(40, 90)))
    large = Image.open(jpeg).resize(np.array(ink.shape[::-1]) * times, Image.Resampling.BICUBIC)
    return wear.potrace(np.asarray(large) < 128, corner * times, 1 / times)


def sharp(d: str, rng: np.random.Generator) -> str:
    """What potrace makes of a clean picture."""
    return wear.traced(d, Scanner(blur=0, noise=0))


def tuned(d: str, rng: np.random.Generator) -> str:
    """Potrace at other settings, often with the tenths of a pixel that its command writes."""
    image, corner = wear.scan(d, Scanner(1, *rng.uniform(0, (1, 0.06)), int(rng.integers(1 << 30))))
    flags = f"-a{rng.choice([0.7, 1, 1, 1, 1.2])}", f"-O{rng.choice([0, 0.2, 0.2, 0.6])}"
    shape = read(wear.potrace(image > 0.5, corner, 1, *flags))
    return cubic_data(shape, rng.choice([1, 1, 2, 3]))


def contoured(d: str, rng: np.random.Generator) -> str:
    """The contour at half grey of a good picture, which is all but right."""
    return wear.scanned(d, Scanner(1, rng.uniform(0.2, 0.7), rng.uniform(0.005, 0.03)))


def printed(d: str, rng: np.random.Generator) -> str:
    """Ragged ink, scanned several times as finely as its fibres are wide, and traced."""
    fine = rng.uniform(3, 6)
    ink, corner = wear.coverage(d, 1 / fine)
    fibres = rng.normal(size=ink.shape)
    for axis in (0, 1):
        ink = gaussian_filter1d(ink, 0.5 * fine, axis)
        fibres = gaussian_filter1d(fibres, 0.4 * fine, axis)
    ink += fibres * (rng.uniform(0.05, 0.11) / fibres.std())
    return wear.potrace(ink > 0.5, corner, 1 / fine, "--turdsize=20")


def _scanning(kind: Callable[[str, Scanner], str]) -> Wear:
    return lambda d, rng: kind(d, _scanner(rng))


def _sagging(cubic: np.ndarray, sag: float, way: int) -> np.ndarray:
    """Return the parameters at which one of three common flatteners cuts a cubic."""
    chord = cubic[3] - cubic[0]
    bow = 0.75 * np.abs(((cubic[1:3] - cubic[0]) * np.exp(-1j * np.angle(chord))).imag).max()
    if way < 2 or bow < 1e-3:
        bound = bow if way == 0 or bow < 1e-3 else 0.75 * np.abs(np.diff(cubic, 2)).max()
        return np.linspace(0, 1, int(np.sqrt(bound / sag)) + 1, endpoint=False)
    t = np.array([0.0, 1.0])
    for _ in range(8):
        start, end, *inner = (_basis(t[:-1] + k * np.diff(t)) @ cubic for k in (0, 1, 0.3, 0.7))
        off = np.abs(((inner - start) * np.exp(-1j * np.angle(end - start))).imag).max(axis=0)
        t = np.union1d(t, (t[:-1] + np.diff(t) / 2)[off > sag])
    return t[:-1]


def flattened(d: str, rng: np.random.Generator) -> str:
    """Chords that stray by a set distance, as programs for cutters and plans export them."""
    sag, way, lines = 2 ** rng.uniform(-5.5, -0.7), rng.integers(3), []
    for cubics, closed in read(d):
        points = [_basis(_sagging(cubic, sag, way)) @ cubic for cubic in cubics]
        lines.append((np.concatenate([*points, cubics[-1, 3:]]), closed))
    return polylines(lines, rng.integers(2, 5))


def clicked(d: str, rng: np.random.Generator) -> str:
    """A few points along each curve, as a mouse places them: unevenly, and not quite on it."""
    turn, slip, lines = rng.uniform(0.1, 0.6), rng.uniform(0, 0.03), []
    for cubics, closed in read(d):
        outline, nodes = judge.Outline(cubics, closed), []
        chord = np.diff(cubics[:, ::3])
        straight = np.abs(((cubics - cubics[:, :1]) / chord).imag).max(axis=1) < 1e-3
        ends = (judge.turns(outline)[closed:] > 1) | straight[1:] | straight[:-1]
        for run in np.split(cubics, 1 + np.flatnonzero(ends)):
            z = _points(run)
            bend = np.abs(np.diff(np.unwrap(np.angle(np.diff(z)))))
            even = np.cumsum(np.append([0, 0], np.sqrt(bend * np.abs(np.diff(z))[1:]) + 1e-9))
            steps = np.cumsum(rng.uniform(0.75, 1.25, int(bend.sum() / turn) + 1))
            inner = np.interp(steps[:-1] / steps[-1] * even[-1], even, z)
            astray = rng.normal(size=(len(inner), 2)) @ [1, 1j] * slip * turn
            nodes += [z[:1], inner + astray * np.abs(np.diff(inner, prepend=z[0]))]
        lines.append((np.concatenate([*nodes, cubics[-1, 3:]]), closed))
    return polylines(lines)


def sampled(d: str, rng: np.random.Generator) -> str:
    """A curve at equal steps of its parameter, as a plot has it, or at uneven ones."""
    ((cubics, closed),) = read(d)
    z, count = _points(cubics), int(12 * 2 ** rng.uniform(0, 2.3))
    steps = np.append(0, np.cumsum(1 + rng.choice([0, 0, 0.5]) * rng.uniform(-1, 1, count)))
    z = np.interp(steps / steps[-1], np.linspace(0, 1, len(z)), z)
    return polylines([(z, closed)], int(rng.choice([1, 2, 3, 3])) if np.ptp(z.real) > 150 else 3)


class Kind(NamedTuple):
    wear: Wear
    grain: float  # the one that restores it best, over the root of its mean error in px
    largest: float  # px, which bounds the time
    of_area: float  # the copies that are made of each filled shape, on average,
    of_line: float = 0  # and of each open stroke


# Potrace is Inkscape's Trace Bitmap, and so the commonest wear by far.
KINDS = {
    "traced": Kind(_scanning(wear.traced), 2.0, 1000, 1),
    "tuned": Kind(tuned, 2.0, 500, 0.5),
    "sharp": Kind(sharp, 2.0, 1000, 0.25),
    "printed": Kind(printed, 1.8, 250, 0.07),
    "bled": Kind(_scanning(wear.printed), 2.0, 200, 0.07),
    "enlarged": Kind(enlarged, 1.8, 400, 0.1),
    "vtraced": Kind(vtraced, 1.8, 1000, 0.35),
    "imagetraced": Kind(imagetraced, 1.9, 300, 0.25),
    "autotraced": Kind(autotraced, 2.1, 700, 0.25),
    "centred": Kind(centred, 2.0, 600, 0.05, 0.3),
    "gridded": Kind(gridded, 1.8, 400, 0.03, 0.4),
    "pixels": Kind(_scanning(wear.pixels), 1.8, 1000, 0.3),
    "scanned": Kind(_scanning(wear.scanned), 2.0, 1000, 0.22),
    "contoured": Kind(contoured, 1.8, 150, 0.08),
    "quadratic": Kind(_scanning(wear.quadratic), 2.0, 600, 0.08),
    "faceted": Kind(_scanning(wear.faceted), 2.0, 600, 0.25),
    "snapped": Kind(_scanning(wear.snapped), 2.0, 1000, 0.08),
    "rounded": Kind(rounded, 1.8, 300, 0.12),
    "penned": Kind(_scanning(wear.penned), 2.0, 600, 0.18),
    "jittered": Kind(jittered, 2.1, 1000, 0.08, 1),
    "sketched": Kind(sketched, 2.1, 1000, 0.18, 0.3),
    "recorded": Kind(recorded, 2.1, 600, 0.05, 1.5),
    "pencilled": Kind(pencilled, 2.1, 400, 0.06, 2),
}
