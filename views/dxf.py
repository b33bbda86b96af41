"""bars.dxf: each surface unfolded, its four layers side by side, at full size in millimetres."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from plita.checks.design_report import LAYERS, DesignReport, SurfaceDesign
from plita.views.faces import common_label, designed_faces
from plita.views.languages import Words
from plita.views.verdict import caveat
from plita.views.zones import rings, zone_drawings

MM = 1e3
COLOURS = {"OUTLINE": 7, "TEXT": 7, "BOTTOM_X": 1, "BOTTOM_Y": 5, "TOP_X": 6, "TOP_Y": 3}


def drawable(outcome: DesignReport) -> list[SurfaceDesign]:
    return [surface for surface in outcome.designed_surfaces if surface.unfolding != "none"]


def dxf_text(text: str) -> str:
    """One line in which nothing reads as a control code: %%, ^ and \\ start them."""
    line = "".join(char if char.isprintable() else " " for char in text)[:200]
    return line.replace("%%", "%%%%%%").replace("^", "^ ").replace("\\", "∖")


def write_dxf(path: Path, surfaces: Sequence[SurfaceDesign], outcome: DesignReport, words: Words) -> None:
    """Unless every check holds, the verdict heads the drawing, and each surface that fails says so."""
    from ezdxf.filemanagement import new

    drawing = new("R2010", units=4)
    drawing.styles.get("Standard").dxf.font = "arial.ttf"
    faces = designed_faces(outcome)
    for name, colour in COLOURS.items():
        layer = drawing.layers.add(name, color=colour)
        if name.lower() in LAYERS:
            layer.description = dxf_text(common_label(faces, name.lower(), words))
    space, top, right = drawing.modelspace(), 0.0, 0.0
    failing = {item.subject for item in outcome.verdicts if not item.ok}
    for surface in surfaces:
        low, high = MM * np.reshape(surface.outline.bounds, (2, 2))
        width, height = high - low
        letter = float(np.clip(np.round(np.sqrt(width * height) / 400) * 10, 40, 300))
        if surface is surfaces[0] and (verdict := caveat(outcome, words)):
            _text(space, f"{verdict} — {words('see the report')}", (0, 4 * letter), 2 * letter, "TEXT")
        warning = f" — {words('FAILS')}: {words('see the report')}" * (surface.name in failing)
        _text(space, words.name(surface.name) + warning, (0, top), 1.6 * letter, "TEXT")
        seen = f"{words('seen from the face')}: {words(faces[surface.name].label('top'))}"
        _text(space, seen, (0, top - 2 * letter), letter, "TEXT")
        pitch = max(width, 42 * letter) + 6 * letter
        for index in range(len(LAYERS)):
            corner = np.array([index * pitch, top - 7.5 * letter - height])
            label = words(faces[surface.name].label(LAYERS[index]))
            _text(space, label, (corner[0], top - 4.9 * letter), letter, LAYERS[index].upper())
            _layer(space, surface, index, corner - low, letter, words)
        zones = max((len(layout.zones) for layout in surface.layouts if layout), default=0)
        top, right = top - height - (15.5 + 1.6 * zones) * letter, max(right, 4 * pitch)
    drawing.set_modelspace_vport(1.1 * max(-top, 0.6 * right), (right / 2, top / 2))
    drawing.saveas(path)


def _text(space: Any, text: str, at: Sequence[float], height: float, layer: str) -> None:
    space.add_text(dxf_text(text), height=height, dxfattribs={"layer": layer, "insert": tuple(at)})


def _layer(space: Any, surface: SurfaceDesign, index: int, shift: np.ndarray, letter: float, words: Words) -> None:
    layout, layer = surface.layouts[index], LAYERS[index].upper()
    (left, bottom), (_, top) = MM * np.reshape(surface.outline.bounds, (2, 2)) + shift
    for ring in rings(surface.outline):
        space.add_lwpolyline((MM * ring[:-1] + shift).tolist(), close=True, dxfattribs={"layer": "OUTLINE"})
    base = f"{layout.base} {words('everywhere')}" if layout else words("no bars")
    _text(space, base, (left, top + letter), letter, layer)
    for row, zone in enumerate(zone_drawings(layout, surface.outline) if layout else ()):
        for ring in rings(zone.footprint):
            space.add_lwpolyline((MM * ring[:-1] + shift).tolist(), close=True, dxfattribs={"layer": layer})
        for piece in zone.bar:
            space.add_lwpolyline((MM * piece + shift).tolist(), dxfattribs={"layer": layer, "const_width": letter / 6})
        _text(space, str(zone.number), MM * np.array(zone.middle) + shift + letter / 3, letter, layer)
        x, y = MM * np.ptp(np.reshape(zone.footprint.bounds, (2, 2)), axis=0)
        text = f"{zone.number}: + {zone.count} {zone.bars}, {x:.0f} × {y:.0f}"
        _text(space, text, (left, bottom - (2 + 1.6 * row) * letter), letter, layer)
