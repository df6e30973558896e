"""The pictures that a drawing shows: their pixels, their place, and groups for their results."""

from __future__ import annotations

from typing import Callable, NamedTuple, Sequence, TypeVar

from ...errors import InputError
from ...pictures.raster import Raster
from ...svg.document import SVG, XLINK, Document, Element, linked_id, name_of
from ...svg.images import embedding, group_above, picture_of, placement
from ...svg.memory import succeed
from ...svg.selection import Scope
from ...svg.shapes import Target
from ...svg.transforms import Frames, Matrix, multiply
from . import Run

Found = TypeVar("Found")
CLONED = "it is a clone that shows a picture; use Edit > Clone > Unlink Clone first"
AS_PATTERN = "its picture is a pattern that fills it; trace what Edit > Make a Bitmap Copy gives"


class PictureFile(Document):
    """A drawing that was made to hold one picture, at the size that its file states."""

    def __init__(self, picture: object) -> None:
        self.raster = Raster(picture, in_drawing=False)
        across, down = dpi = self.raster.dpi
        # The drawing's unit is the shorter side of a pixel.
        width, height = (count * max(dpi) / own for count, own in zip(self.raster.size, dpi))
        scale, unit = (1, "") if across == down == 96 else (25.4 / max(dpi), "mm")
        page = f'width="{width * scale:.9g}{unit}" height="{height * scale:.9g}{unit}"'
        size = f'width="{width:.9g}" height="{height:.9g}" preserveAspectRatio="none"'
        root = f'<svg xmlns="{SVG[1:-1]}" {page} viewBox="0 0 {width:.9g} {height:.9g}">'
        super().__init__(f'{root}<image id="picture" {size}/></svg>'.encode())


class Shown(NamedTuple):
    target: Target
    raster: Raster
    matrix: Matrix  # from its pixels to the element's units
    window: tuple[complex, complex]  # the corners of the part that shows, in its pixels
    scale: float  # the px on the page that a pixel comes to

    def matrix_at(self, size: tuple[int, int]) -> Matrix:
        """Return the matrix for the picture as it was read with this width and height."""
        x, y = (whole / read for whole, read in zip(self.raster.size, size))
        return multiply(self.matrix, (x, 0, 0, y, 0, 0))


def _shown(run: Run, target: Target) -> Shown:
    if target.context.fault:
        raise InputError(target.context.fault)
    if isinstance(run.document, PictureFile):
        raster = run.document.raster
    else:
        raster = Raster(picture_of(target.element, run.document, anywhere=run.caller.inkscape))
    if raster.has_more_pages:
        run.summary.warnings.append(f"Only the first page of {name_of(target.element)} is traced.")
    matrix, window = placement(target, raster.size)
    page = Frames([multiply(target.context.matrix, matrix)])
    if not page.usable[0]:
        raise InputError("its transform is singular, so it has no shape on the page")
    return Shown(target, raster, matrix, window, page.scale[0])


def read_pictures(run: Run, read: Callable[[Shown], Found]) -> list[tuple[Shown, Found]]:
    """Return what `read` finds in each selected picture. One that cannot be read is skipped."""
    found, selection = [], run.select(Scope(inkscape=run.caller.inkscape, pictures=True))
    unreached = set(run.document.root.iter("{*}image")) - {t.element for t in selection.targets}
    for _, (element, tag, context, *_) in selection.others if unreached else ():
        link = f"#{linked_id(element)}" if tag == "use" else context.paint.fill
        if any(unreached.intersection(each.iter("{*}image")) for each in run.document.linked(link)):
            run.summary.skip(name_of(element), CLONED if tag == "use" else AS_PATTERN)
    for target in selection.targets:
        try:
            found.append((shown := _shown(run, target), read(shown)))
        except InputError as error:
            if isinstance(run.document, PictureFile):
                raise
            run.summary.skip(name_of(target.element), str(error))
    return found


def groups_for(run: Run, pictures: Sequence[Shown]) -> list[Element]:
    """Return a new group for each picture's result, in the picture's units."""
    document, copying, groups = run.document, run.settings.result == "copy", []
    for target, _, matrix, (low, high), _ in pictures:
        box = (high - low).real, 0, 0, (high - low).imag, low.real, low.imag
        groups.append(group_above(document, target, multiply(matrix, box), not copying))
        if run.caller.menu:
            succeed(document, target.element, groups[-1], run.settings.method)
    if isinstance(document, PictureFile) and copying:
        document.root[0].set(XLINK, embedding(document.raster.as_png()))
    elif isinstance(document, PictureFile):
        del document.root[0]
    return groups
