"""Train the network of Trace Picture, and write splinecore/pictures/network.npz.

    python -m tools.train_network [--seed 0] [--steps 30000]

It needs PyTorch, apt-get and npm, and takes about twelve minutes of one core. It draws sheets of
letters, icons and polygons, wears them as pictures are worn, and learns to undo that.
"""

from __future__ import annotations

import argparse
import io
import string
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import torch
from PIL import Image, ImageDraw, ImageFilter, ImageFont
from PIL.Image import Resampling

from splinecore.pictures import network
from splinecore.pictures.network import FINE, REACH, Patches
from splinecore.pictures.pixels import from_premultiplied, padded
from splinecore.pictures.shares import share_of_ink

# docs/internals/pictures.md credits these.
FACES = (
    "cantarell", "comic-neue", "crosextra-caladea", "dosis", "ebgaramond", "karla", "kristi",
    "leckerli-one", "lindenhill", "oldstandard", "open-sans", "play", "sil-charis", "vollkorn",
    "yanone-kaffeesatz",
)  # fmt: skip
ICONS = {
    "@fortawesome/fontawesome-free@6.5.2": ("fa-solid-900.ttf", range(0xF000, 0xF900)),
    "@phosphor-icons/web@2.1.1": ("Phosphor-Fill.ttf", range(0xE000, 0xEE00, 2)),
    "remixicon@4.2.0": ("remixicon.ttf", range(0xEA01, 0xF300)),
}
SHEET = 128  # pixels along a sheet
DRAWINGS, SHEETS, PATCHES_PER_SHEET = 2000, 9000, 1000
WIDTH, DEPTH, BATCH = 192, 3, 1024
RATE = 2e-3
WEARS = {
    "crisp": 0.5, "scanned": 0.28, "resized": 0.08, "sharpened": 0.06,
    "one-bit": 0.05, "one-bit scan": 0.03,
}  # fmt: skip

Random = np.random.Generator
Family = tuple[list[Path], str]  # font files, and the characters that they have


def _has(font: ImageFont.FreeTypeFont, character: str) -> bool:
    drawn = bytes(font.getmask(character))
    return any(drawn) and drawn != bytes(font.getmask("\U0010fffd"))


def fetch(folder: Path) -> tuple[list[Family], list[Family]]:
    """Return the faces and the icon sets."""
    faces, icons = [], []
    for face in FACES:
        if not (folder / face).exists():
            subprocess.run(["apt-get", "download", f"fonts-{face}"], cwd=folder, check=True)
            subprocess.run(
                ["dpkg", "-x", *folder.glob(f"fonts-{face}_*"), folder / face], check=True
            )
        files = [f for f in sorted((folder / face).rglob("*.[ot]tf")) if not f.is_symlink()]
        files = [file for file in files if _has(ImageFont.truetype(str(file), 20), "g")]
        faces.append((files, string.ascii_letters + string.digits + "&?@"))
    subprocess.run(["npm", "install", "--ignore-scripts", "--prefix", folder, *ICONS], check=True)
    for name, codes in ICONS.values():
        file = next((folder / "node_modules").rglob(name))
        font = ImageFont.truetype(str(file), 20)
        icons.append(([file], "".join(c for c in map(chr, codes) if _has(font, c))))
    return faces, icons


def _between(random: Random, low: float, high: float) -> float:
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def _write(random: Random, sheet: Image.Image, families: list[Family], size: float) -> None:
    files, characters = families[random.integers(len(families))]
    font = ImageFont.truetype(str(files[random.integers(len(files))]), int(size))
    for top in np.arange(-random.uniform(0, size / 2), sheet.height, 0.95 * size):
        text = "".join(random.choice(list(characters), int(2.2 * sheet.width / size) + 1))
        ImageDraw.Draw(sheet).text((-random.uniform(0, size / 2), top), text, 255, font)


def _bowed(random: Random, corners: np.ndarray) -> np.ndarray:
    """Return points round a polygon whose edges are parabolas, as those of leaves and fur are."""
    t, bow = np.linspace(0, 1, 40), random.normal(0, 0.5, (len(corners), 1))
    edges = (np.roll(corners, -1) - corners)[:, None]
    return (corners[:, None] + edges * (t + 1j * bow * t * (1 - t))).ravel()


def _outline(random: Random) -> np.ndarray:
    """Return a star, a triangle, a bar, an oval or a pen's stroke, about two units across."""
    kind = random.integers(5)
    if kind == 0:
        count = 2 * random.integers(2, 8)
        radii = np.resize([1, random.uniform(0.1, 0.9)], count)
        points = radii * np.exp(2j * np.pi * np.arange(count) / count)
    elif kind == 1:
        points = random.normal(size=3) + 1j * random.normal(size=3)
    elif kind == 2:
        t = np.linspace(-1, 1, 120)
        middle = 2 * t + 1j * random.uniform(0, 0.8) * np.sin(random.uniform(0, 5) * t + 1)
        across = 1j * np.gradient(middle) / np.abs(np.gradient(middle))
        across *= _between(random, 0.01, 0.1) * (1 - t**2 * random.integers(2))
        points = np.append(middle + across, (middle - across)[::-1])
    else:
        points = np.exp(
            2j * np.pi * (np.arange(4) / 4 + 1 / 8 if kind == 3 else np.arange(200) / 200)
        )
        points = points.real + 1j * points.imag * min(1, _between(random, 0.04, 3))
    return _bowed(random, points) if kind < 2 and random.random() < 0.6 else points


def _scatter(random: Random, sheet: Image.Image) -> None:
    """Draw shapes, some cut out of others."""
    pen = ImageDraw.Draw(sheet)
    for _ in range(random.integers(8, 40)):
        middle = complex(*random.uniform(0, sheet.width, 2))
        turn = np.exp(2j * np.pi * random.random()) if random.random() < 0.6 else 1
        points = middle + sheet.width * _between(random, 0.02, 0.4) * turn * _outline(random)
        pen.polygon([(z.real, z.imag) for z in points], 255 * int(random.random() < 0.65))


def drawing(random: Random, faces: list[Family], icons: list[Family]) -> Image.Image:
    """Return how much of each cell the ink covers. It is drawn finer still, off the cells' grid."""
    zoom, kind = random.uniform(1.6, 2.2) * FINE, random.random()
    sheet = Image.new("L", (int(SHEET * zoom),) * 2)
    if kind < 0.5:
        _write(random, sheet, faces, zoom * _between(random, 14, 130))
    elif kind < 0.7:
        _write(random, sheet, icons, zoom * _between(random, 24, 160))
    else:
        sheet = Image.new("L", (2 * sheet.width,) * 2)  # Pillow's polygons have no greys
        _scatter(random, sheet)
        sheet = sheet.reduce(2)
    if random.random() < 0.2:
        sheet = sheet.rotate(random.uniform(0, 360), Resampling.BILINEAR)
    return sheet.resize((SHEET * FINE,) * 2, Resampling.BILINEAR)


def paper_and_ink(random: Random) -> np.ndarray:
    """Return (2, 3) colours that can be told apart."""
    if random.random() < 0.65:
        return np.clip([[random.uniform(190, 330)] * 3, [random.uniform(-60, 70)] * 3], 0, 255)
    while True:
        colours = np.clip(random.uniform(-30, 285, (2, 3)), 0, 255)
        colours[0] = 255 if random.random() < 0.4 else colours[0]
        if np.linalg.norm(colours[0] - colours[1]) > 70:
            return colours


def _through_lens(random: Random, cover: Image.Image, wear: str) -> np.ndarray:
    """Return the ink's share of each pixel, from 0 to 1."""
    if wear in ("scanned", "one-bit scan"):
        cover = cover.filter(ImageFilter.GaussianBlur(FINE * random.uniform(0.2, 1.1)))
    side = round(SHEET * random.uniform(0.6, 1.3)) if wear == "resized" else SHEET
    image = cover.convert("F").resize(
        (side, side), Resampling.LANCZOS if wear == "sharpened" else Resampling.BOX
    )
    return np.asarray(image.resize((SHEET, SHEET), Resampling.BICUBIC)) / 255


def worn(random: Random, cover: Image.Image, colours: np.ndarray) -> np.ndarray:
    """Return the (SHEET, SHEET, 3) picture that a client might send."""
    wear = random.choice(list(WEARS), p=list(WEARS.values()))
    share = _through_lens(random, cover, wear)[..., None]
    if wear.startswith("one-bit"):
        share = share + random.normal(0, 0.03 * (wear == "one-bit scan"), share.shape) > 0.5
        return np.where(share, colours[1], colours[0])
    noise = random.uniform(0, 7) * (random.random() < (0.7 if wear == "scanned" else 0.05))
    picture = colours[0] + share * (colours[1] - colours[0]) + random.normal(0, noise, share.shape)
    image = Image.fromarray(np.clip(np.rint(picture), 0, 255).astype(np.uint8))
    if random.random() < 0.6:
        image.save(file := io.BytesIO(), "jpeg", quality=int(random.triangular(40, 80, 96)))
        image = Image.open(file)
    return np.asarray(image, float)


def _opaque(rgb: np.ndarray) -> np.ndarray:
    return from_premultiplied(np.dstack([rgb, np.full(rgb.shape[:2], 255)]))


def examples(random: Random, drawings: list[Image.Image]) -> tuple[np.ndarray, np.ndarray]:
    """Return the patches of one sheet as the product would read them, and their true cells."""
    cover = np.asarray(drawings[random.integers(len(drawings))])
    cover = np.roll(cover, random.integers(FINE, size=2), (0, 1))
    colours = paper_and_ink(random)
    misread = _opaque((colours + random.normal(0, 1, (2, 1)))[None])[:, 0].T
    share = share_of_ink(_opaque(worn(random, Image.fromarray(cover), colours)), *misread)
    rows, columns = network.near_edges(share).nonzero()
    chosen = random.permutation(len(rows))[:PATCHES_PER_SHEET]
    rows, columns = rows[chosen], columns[chosen]
    patches = Patches.at(padded(share, REACH), rows, columns)
    cells = cover.reshape(SHEET, FINE, SHEET, FINE)[rows, :, columns]
    truth = patches.posed(cells.reshape(-1, FINE * FINE) / 127.5 - 1)
    return patches.values.astype(np.float16), truth.astype(np.float16)


class Layer:
    """Weights, with the biases as their last row, and how they learn.

    That is by SOAP (Vyas and others, 2024): Adam's steps, on the principal axes of the gradients.
    """

    def __init__(self, inputs: int, outputs: int) -> None:
        self.weights = (torch.randn(inputs + 1, outputs) / inputs**0.5).requires_grad_()
        self.axes = [torch.eye(inputs + 1), torch.eye(outputs)]
        self.spreads = [1e-12 * axes for axes in self.axes]
        self.mean, self.square = torch.zeros(2, inputs + 1, outputs)

    def __call__(self, values: torch.Tensor) -> torch.Tensor:
        return torch.addmm(self.weights[-1], values, self.weights[:-1])

    @torch.no_grad()
    def learn(self, step: int, rate: float) -> None:
        gradient, self.weights.grad = self.weights.grad, None
        if step % 4 == 0:
            for spread, side in zip(self.spreads, (gradient, gradient.T)):
                spread.lerp_(side @ side.T, 0.03)
        if step % 48 == 0:
            mean = self.axes[0] @ self.mean @ self.axes[1].T
            self.axes = [torch.linalg.eigh(spread.double())[1].float() for spread in self.spreads]
            self.mean = self.axes[0].T @ mean @ self.axes[1]
        gradient = self.axes[0].T @ gradient @ self.axes[1]
        self.mean.lerp_(gradient, 0.05)
        self.square.lerp_(gradient**2, max(0.02, 1 / (step + 1)))
        change = self.axes[0] @ (self.mean / (self.square.sqrt() + 1e-8)) @ self.axes[1].T
        self.weights -= rate * (change + 0.01 * self.weights)


def train(values: torch.Tensor, truth: torch.Tensor, steps: int) -> list[np.ndarray]:
    sizes = [values.shape[1], *[WIDTH] * DEPTH, FINE * FINE]
    layers, losses = [Layer(a, b) for a, b in zip(sizes, sizes[1:])], []
    for step in range(steps):
        batch = torch.randint(len(values), (BATCH,))
        seen = values[batch].float()
        for layer in layers[:-1]:
            seen = layer(seen).relu_()
        # The product takes tanh of the output, which is a logistic curve of twice that.
        odds, wanted = 2 * layers[-1](seen), (truth[batch].float() + 1) / 2
        loss = torch.nn.functional.binary_cross_entropy_with_logits(odds, wanted)
        loss.backward()
        for layer in layers:
            layer.learn(step, RATE * min((step + 1) / 200, 1 - step / steps))
        losses.append(loss.item())
        if step % 1000 == 999:
            print(f"step {step + 1}: loss {np.mean(losses[-500:]):.4f}", flush=True)
    return [layer.weights.detach().half().numpy() for layer in layers]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--steps", type=int, default=30_000)
    arguments = parser.parse_args()
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(arguments.seed)
    random = np.random.default_rng(arguments.seed)
    with tempfile.TemporaryDirectory() as folder:
        fonts = fetch(Path(folder))
        drawings = [drawing(random, *fonts) for _ in range(DRAWINGS)]
    sheets = [examples(random, drawings) for _ in range(SHEETS)]
    values, truth = (torch.from_numpy(np.concatenate(part)) for part in zip(*sheets))
    print(f"{len(values):,} patches", flush=True)
    np.savez(network.WEIGHTS, *train(values, truth, arguments.steps))


if __name__ == "__main__":
    main()
