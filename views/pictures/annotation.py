"""Finishes a picture: title, scale, key, labels and axes round the rendered views. All text is drawn as it is."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from PIL import Image, ImageDraw, ImageFont
from scipy.spatial import KDTree

from plita.views.languages import Words
from plita.views.pictures.cameras import VIEW
from plita.views.pictures.sketch import INK, Label, Scale, Shot, font_file

GREY = "#59626d"
HEAD, BAR, KEY_ROW = 62, 64, 26  # heights in pixels
Box = tuple[float, float, float, float]


@dataclass(frozen=True)
class Picture:
    title: str
    png: bytes
    wide: bool = False  # it takes the page's whole width


@cache
def font(size: int, bold: bool = False) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(font_file(bold), size, layout_engine=ImageFont.Layout.BASIC)


def packed(image: Image.Image) -> bytes:
    """A PNG of its 256 commonest colours, a third of the size. Pillow's own quick palette can merge a scale's bands."""
    pixels = np.asarray(image) >> 2
    keys = pixels[..., 0].astype(np.int32) << 12 | pixels[..., 1].astype(np.int16) << 6 | pixels[..., 2]
    counts = np.bincount(keys.ravel())
    used = np.flatnonzero(counts)
    colours = (used[:, None] >> np.array([12, 6, 0]) & 63) * 255 / 63
    palette = colours[np.argsort(-counts[used], kind="stable")[:256]]
    nearest = np.zeros(len(counts), dtype=np.uint8)
    nearest[used] = KDTree(palette).query(colours)[1]
    indexed, file = Image.fromarray(nearest[keys]), io.BytesIO()
    indexed.putpalette(palette.round().astype(np.uint8).tobytes())
    indexed.save(file, "PNG")
    return file.getvalue()


def fitted(text: str, width: float, size: int, bold: bool = False) -> tuple[str, ImageFont.FreeTypeFont]:
    """One line, made smaller and then shorter until it fits."""
    text = " ".join(text.split())[:200]
    face = font(int(np.clip(size * width / max(font(size, bold).getlength(text), 1), 0.75 * size, size)), bold)
    while face.getlength(text) > width + 8:
        text = text[:-2] + "…"
    return text, face


def heading(draw: ImageDraw.ImageDraw, title: str, subtitle: str, width: int) -> None:
    for line, top, size, colour in ((title, 6, 23, INK), (subtitle, 37, 18, GREY)):
        text, face = fitted(line, width - 20, size, bold=colour == INK)
        draw.text((8, top), text, colour, face)


def frame(title: str, subtitle: str, shots: Sequence[Shot], images: Sequence[np.ndarray], words: Words) -> Picture:
    sketch, (view, height) = shots[0].sketch, shots[0].size
    width = view * len(shots)
    key = _key_places({words(m.meaning): m.colour for m in sketch.marks if m.meaning and len(m.points)}, width)
    foot = HEAD + height + (BAR if sketch.scale else 0)
    page = Image.new("RGB", (width, foot + (int(key[-1][1]) + KEY_ROW if key else 0) + 4), "white")
    draw = ImageDraw.Draw(page)
    if sketch.scale:
        title = f"{title} ({words(sketch.scale.unit)})"
        colour_bar(draw, sketch.scale, words(sketch.scale.unit), width / 2, HEAD + height + 4)
    heading(draw, title, subtitle, width)
    for x, y, meaning, colour in key:
        draw.rectangle((x, foot + y + 4, x + 14, foot + y + 18), colour)
        draw.text((x + 20, foot + y + 11), meaning, INK, font(17), "lm")
    for index, (shot, pixels) in enumerate(zip(shots, images, strict=True)):
        image = Image.fromarray(pixels).convert("RGB").resize(shot.size)
        own = ImageDraw.Draw(image)
        _global_axes(own, shot)
        if shot.square_on:
            _dimensions(own, shot, words("m"))
        if index:
            own.text((view - 8, 2), words("near side removed"), GREY, font(16), "ra")
        _labels(own, shot, words)
        page.paste(image, (index * view, HEAD))
    return Picture(f"{title}. {subtitle}".strip(". "), packed(page), width > VIEW[0])


def _key_places(key: dict[str, str], width: int) -> list[tuple[float, float, str, str]]:
    places, x, y = [], 10.0, 0.0
    for meaning, colour in key.items():
        length = font(17).getlength(meaning) + 38
        if x + length > width + 10:
            x, y = 10.0, y + KEY_ROW
        places.append((x, y, meaning, colour))
        x += length
    return places


def colour_bar(draw: ImageDraw.ImageDraw, scale: Scale, unit: str, middle: float, top: int) -> None:
    edges = middle - 30 + np.linspace(-290, 290, len(scale.levels))
    for left, right, colour in zip(edges, edges[1:], scale.colours, strict=False):
        draw.rectangle((left, top, right, top + 20), colour, GREY)
    texts = [f"{float(f'{level:.5g}') + 0:g}".replace("-", "−") for level in scale.levels]
    if scale.unit == "%" and len(texts) == 12:
        texts[-1] = ">100"
    every = int(max(map(font(17).getlength, texts)) // (edges[1] - edges[0] - 5)) + 1
    zero = int(np.abs(scale.levels).argmin())
    for index in range(zero % every, len(texts), every):
        draw.line((edges[index], top + 20, edges[index], top + 25), GREY)
        draw.text((edges[index], top + 28), texts[index], INK, font(17), "ma")
    draw.text((edges[-1] + 10, top + 10), unit, INK, font(17), "lm")


def _global_axes(draw: ImageDraw.ImageDraw, shot: Shot) -> None:
    origin = np.array([10, shot.size[1] - 10] if shot.square_on else [40, shot.size[1] - 24])
    for name, direction in zip("XYZ", shot.axes[:2].T * [1, -1], strict=True):
        if np.linalg.norm(direction) > 0.2:
            draw.line((*origin, *(origin + 22 * direction)), GREY, 2)
            draw.text(tuple(np.maximum(origin + 32 * direction, 6)), name, GREY, font(14), "mm")


def _dimensions(draw: ImageDraw.ImageDraw, shot: Shot, unit: str) -> None:
    """The overall width and height."""
    xy = shot.pixels(shot.sketch.points[shot.sketch.cells.ravel()])
    (left, top), (right, bottom) = xy.min(axis=0), xy.max(axis=0)
    across, up = (f"{length / shot.zoom:.4g} {unit}" for length in np.ptp(xy, axis=0))
    x, y = right + 16, bottom + 16
    for line in ((left, y, right, y), (x, top, x, bottom)):
        draw.line(line, GREY)
        for u, v in (line[:2], line[2:]):
            draw.line((u - 4, v + 4, u + 4, v - 4), GREY, 2)
    draw.text(((left + right) / 2, y + 4), across, GREY, font(16), "ma")
    upright = Image.new("L", (140, 20))
    ImageDraw.Draw(upright).text((70, 0), up, 255, font(16), "ma")
    draw.bitmap((int(x + 4), int((top + bottom) / 2 - 70)), upright.rotate(90, expand=True), GREY)


def _labels(draw: ImageDraw.ImageDraw, shot: Shot, words: Words) -> None:
    taken: list[Box] = []
    for label in shot.sketch.labels:
        x, y = shot.pixels(label.at)
        hidden = f", {words('out of sight')}" * (label.pin and shot.hides(label))
        text, face = fitted(words.name(label.text) + hidden, 260, 17)
        if box := _free_box(label, x, y, face.getlength(text) + 8, shot.size, taken):
            taken.append(box)
            draw.rectangle(box, "white", GREY if label.pin else None)
            draw.text((box[0] + 4, box[1] + 11), text, label.colour, face, "lm")
            if label.pin:
                draw.ellipse((x - 5, y - 5, x + 5, y + 5), "white", INK, 2)


def _free_box(label: Label, x: float, y: float, width: float, size: tuple[int, int], taken: list[Box]) -> Box | None:
    """Beside the point, clear of other labels; a pinned label is never left out."""
    boxes = []
    across, down = (9, -9 - width)[:: -1 if x > 0.6 * size[0] else 1], (8, -30)[:: -1 if y > 0.6 * size[1] else 1]
    for dx, dy in ((dx, dy) for dy in (*down, 32, -54) for dx in across):
        left, top = float(np.clip(x + dx, 0, size[0] - width - 1)), float(np.clip(y + dy, 0, size[1] - 23))
        boxes.append(box := (left, top, left + width, top + 22))
        if not any(box[0] < x1 and x0 < box[2] and box[1] < y1 and y0 < box[3] for x0, y0, x1, y1 in taken):
            return box
    return boxes[0] if label.pin else None
