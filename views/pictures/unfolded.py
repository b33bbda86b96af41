"""A surface unfolded flat: for each layer the steel that it needs, and the bars over it."""

from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageDraw

from plita.checks.design_report import LAYERS, SurfaceDesign
from plita.checks.surfaces.faces import site_names
from plita.fem.results import AnalysisResults
from plita.units import SCALE, UNIT
from plita.views.languages import Words
from plita.views.pictures.annotation import BAR, GREY, Picture, colour_bar, fitted, font, heading, packed
from plita.views.pictures.flat import draw_flat
from plita.views.pictures.sketch import INK, Marks, Shot, Sketch, round_levels, scale_of
from plita.views.zones import ZoneDrawing, rings, zone_drawings

ZONE = "#b3141a"
WIDTH, TALLEST, LOWEST = 1440, 420, 90  # in pixels: of the sheet, and of one layer
LEFT, RIGHT, ABOVE, BELOW = 46, 14, 58, 34  # round each layer


@dataclass(frozen=True, eq=False)
class Panel:
    """Where one layer stands on the sheet."""

    bounds: np.ndarray  # (2, 2) of the surface, in m
    corner: np.ndarray  # top left
    size: np.ndarray

    def __call__(self, xy: np.ndarray) -> np.ndarray:
        """(..., 3) in pixels."""
        share = (xy - self.bounds[0]) / np.ptp(self.bounds, axis=0)
        at = self.corner + (share * [1, -1] + [0, 1]) * self.size
        return np.concatenate([at, 0 * at[..., :1]], axis=-1)

    def lines(self, paths: list[np.ndarray]) -> np.ndarray:
        return self(np.concatenate([np.empty((0, 2, 2)), *(np.stack([xy[:-1], xy[1:]], axis=1) for xy in paths)]))


def _panels(design: SurfaceDesign) -> list[Panel]:
    """True to shape, but that a long, low wall is stretched in height."""
    bounds = np.reshape(design.outline.bounds, (2, 2))
    width, height = np.ptp(bounds, axis=0)
    if design.unfolding == "revolved":  # it is much the same all round, so x is squeezed
        columns, size = 4, np.array([WIDTH / 4 - LEFT - RIGHT, 260])
    else:
        columns = 4 if height > 0.85 * width else 2 if height > 0.22 * width else 1
        zoom = min((WIDTH / columns - LEFT - RIGHT) / width, (TALLEST if columns == 4 else 330) / height)
        size = np.array([max(zoom * width, 30), max(zoom * height, LOWEST)])
    pitch = np.array([WIDTH / columns, size[1] + ABOVE + BELOW])
    return [Panel(bounds, pitch * divmod(index, columns)[::-1] + [LEFT, ABOVE], size) for index in range(len(LAYERS))]


def _corners(fields: AnalysisResults, design: SurfaceDesign) -> tuple[np.ndarray, np.ndarray]:
    """Each cell's points (E, 4) among the surface's, and where they lie (E, 4, 2)."""
    own = np.full(len(fields.points.node), -1)
    own[design.points] = np.arange(len(design.points))
    cells = own[fields.points.cells]
    cells = cells[cells[:, 0] >= 0]
    xy = design.xy[cells]
    if design.unfolding == "revolved":  # those across the seam would span the whole sheet
        hoop = 2 * np.pi * np.linalg.norm(fields.points.position[design.points, :2], axis=1)[cells]
        across = np.ptp(xy[..., 0], axis=1) > hoop.max(axis=1) / 2
        xy[..., 0] = np.minimum(xy[..., 0] + hoop * (across[:, None] & (xy[..., 0] < 0)), hoop / 2)
    return cells, xy


def _name_zones(draw: ImageDraw.ImageDraw, panel: Panel, zones: list[ZoneDrawing]) -> None:
    """Within the panel and clear of each other. A small zone shows its number alone."""
    taken = np.empty((0, 3))  # middle and half width
    for zone in zones:
        extent = np.ptp(panel(np.reshape(zone.footprint.bounds, (2, 2))), axis=0).max()
        text = f"{zone.number}: {zone.bars}" if extent > 70 else str(zone.number)
        half = np.array([font(16).getlength(text) / 2 + 3, 10])
        tried = panel(np.array(zone.middle))[:2] + np.outer([-14, 14, -36, 36, -58, 58], [0, 1])
        tried = np.clip(tried, panel.corner + half + 2, panel.corner + panel.size - half - 2)
        apart = np.abs(tried[:, None] - taken[:, :2])
        x, y = tried[((apart[..., 0] < half[0] + taken[:, 2]) & (apart[..., 1] < 21)).sum(axis=1).argmin()]
        taken = np.r_[taken, [[x, y, half[0]]]]
        draw.rectangle((x - half[0], y - 10, x + half[0], y + 10), "white")
        draw.text((x, y), text, ZONE, font(16), "mm")


def _rulers(draw: ImageDraw.ImageDraw, panel: Panel) -> None:
    for axis, (low, high) in enumerate(panel.bounds.T):
        levels = round_levels(low, high, max(int(panel.size[axis] / (70, 45)[axis]), 2))
        for level in levels[(levels > low - 1e-6) & (levels < high + 1e-6)]:
            x, y, _ = panel(np.where(np.arange(2) == axis, level, panel.bounds[0]))
            dx, dy = ((0, 6), (-6, 0))[axis]
            draw.line((x, y, x + dx, y + dy), GREY)
            text = f"{round(level, 6) + 0:g}".replace("-", "−")
            draw.text((x + 1.4 * dx, y + 1.2 * dy), text, GREY, font(15), ("ma", "rm")[axis])


def unfolded(fields: AnalysisResults, design: SurfaceDesign, words: Words) -> Picture:
    panels, (cells, xy) = _panels(design), _corners(fields, design)
    required, thin = SCALE["steel"] * design.plate.required, design.plate.too_thin
    scale = scale_of(np.append(required if thin.all() else required[~thin], 0), UNIT["steel"], pale=True)
    marks, drawings = [], [zone_drawings(layout, design.outline) if layout else [] for layout in design.layouts]
    for panel, zones in zip(panels, drawings, strict=True):
        marks += [
            Marks(panel.lines(rings(design.outline)), INK, 1.8),
            Marks(panel.lines([ring for zone in zones for ring in rings(zone.footprint)]), ZONE, 1.2),
            Marks(panel.lines([piece for zone in zones for piece in zone.bar]), ZONE, 3.5),
            Marks(panel(design.xy[thin, None]), "black", 5),
        ]
    points = np.concatenate([panel(xy.reshape(-1, 2)) for panel in panels])
    quads = np.arange(len(points)).reshape(-1, 4)
    quads[:, 3] -= np.tile(cells[:, 2] == cells[:, 3], len(panels))
    sketch = Sketch(points, quads, required[cells.ravel()].T.ravel(), scale, tuple(marks))
    size = (WIDTH, int(panels[-1].corner[1] + panels[-1].size[1] + BELOW))
    shot = Shot(sketch, np.diag([1.0, -1, 1]), np.array([*size, 0]) / 2, 1, size, True)
    draw = ImageDraw.Draw(image := Image.fromarray(draw_flat(shot)))
    faces = site_names(fields.structure)[design.name]
    pitch = WIDTH / len({panel.corner[0] for panel in panels})
    for panel, layer, layout, zones in zip(panels, LAYERS, design.layouts, drawings, strict=True):
        base = f"{layout.base} {'↔' if layout.direction == 'x' else '↕'}" if layout else words("no bars")
        label, face = fitted(words(faces.label(layer)), pitch - LEFT / 2, 18)
        shift = np.clip(face.getlength(label) - pitch + LEFT + RIGHT, 0, LEFT - 8)
        draw.text(tuple(panel.corner - [shift, 30]), label, INK, face, "ld")
        draw.text(tuple(panel.corner - [0, 6]), base, INK, font(19), "ld")
        _rulers(draw, panel)
        _name_zones(draw, panel, zones)

    title, top = f"{words.name(design.name)}: {words('bars over the required steel')}", 62
    draw = ImageDraw.Draw(page := Image.new("RGB", (WIDTH, top + size[1] + BAR + 10), "white"))
    page.paste(image, (0, top))
    heading(draw, title, f"{words('seen from the face')}: {words(faces.label('top'))}", WIDTH)
    colour_bar(draw, scale, words(scale.unit), 366, top + size[1] + 6)
    axes = words("x → round the hoop, y ↑ along the meridian") if design.unfolding == "revolved" else "x → y ↑"
    legend = f"{axes} ({words('m')})" + f"   ■ {words('too thin')}" * bool(thin.any())
    draw.text((750, top + size[1] + 16), legend, INK, font(17), "lm")
    return Picture(title, packed(page), True)
