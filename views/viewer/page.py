"""The interactive view as a piece of HTML that needs no other file and no network. plotly.js draws it."""

import json
from dataclasses import replace
from functools import cache
from html import escape
from importlib import resources
from typing import Any

import numpy as np

from plita.checks.design_report import LAYERS, DesignReport
from plita.fem.recovery import FIELDS, FORCES
from plita.messages import Message
from plita.views.faces import common_label
from plita.views.languages import ENGLISH, Words
from plita.views.pictures.cameras import oblique_axes
from plita.views.pictures.sketch import scale_of, utilisation_scale
from plita.views.verdict import caveat
from plita.views.viewer.packing import BUDGET, pack_snapshot, squeeze
from plita.views.viewer.snapshot import ENVELOPES, MOVES, Snapshot, caption, take_snapshot

_TEXTS = {
    "load": Message("Load"),
    "field": Message("Field"),
    "deformation": Message("Deformation"),
    "mesh": Message("Mesh"),
    "reset": Message("Reset view"),
    "parts": Message("Surfaces and beams"),
    "beams": Message("Beams"),
    "loads": Message("Cases and combinations"),
    "envelopes": Message("Envelopes"),
    "modes": Message("Modes"),
    "results": Message("Results"),
    "design": Message("Design"),
    "shape": Message("Mode shape"),
    "least": Message("min"),
    "greatest": Message("max"),
    "hint": Message("Drag to turn, scroll to zoom, right-drag to move. Point at a place for its value."),
    "peak": Message("At point loads, columns and inner corners, forces depend on the mesh."),
    "averaged": Message("At point loads, columns and inner corners, forces are averaged as in design."),
    "thin": Message("The section is too thin here."),
    "somewhere_thin": Message("The section is too thin in places: see the field Too thin."),
    "left_out": Message("Some results are left out to keep this page small. The command plita view shows them all."),
    "too_large": Message("The model is too large for a 3D view in this page. The command plita view shows it."),
    "unable": Message("The 3D view needs a recent browser with JavaScript and WebGL."),
}


def viewer_html(outcome: DesignReport, words: Words) -> str:
    return snapshot_html(replace(take_snapshot(outcome), caveat=caveat(outcome, words)), words)


def snapshot_html(
    snapshot: Snapshot, words: Words = ENGLISH, *, field: str = "w", load: str = "", budget: int = BUDGET
) -> str:
    """The view opens on `field` under `load`."""
    fields = [
        name
        for name in snapshot.fields
        if name == field or (name not in FIELDS[3:6] and (name != "p" or snapshot.at_points[..., -1].any()))
    ]
    data = pack_snapshot(snapshot, fields, budget)
    if data is None:
        return f'<p class="plita-viewer">{escape(words(_TEXTS["too_large"]))}</p>'
    data |= {
        "words": {key: words(text) for key, text in (_TEXTS | ENVELOPES).items()},
        "caveat": snapshot.caveat,
        "parts": list(map(words.name, snapshot.parts)),
        "names": list(map(words.name, snapshot.names)),
        "surfaces": int(snapshot.surface.max()) + 1,
        "points": len(snapshot.positions),
        "fields": {name: _described(snapshot, name, words) for name in (*fields, *snapshot.maps)},
        "moves": MOVES,
        "modeTitles": [f"{words(mode.title)}: {words.formula(mode.value)}" for mode in snapshot.modes],
        "start": {"field": field, "load": _option(snapshot, load or snapshot.worst(field))},
        "eye": oblique_axes(snapshot.mesh)[2].tolist(),
        "colours": _colours(),
    }
    style, markup, script = (
        resources.files(__package__).joinpath(f"viewer.{kind}").read_text("utf-8") for kind in ("css", "html", "js")
    )
    text = json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
    return (
        f'<div class="plita-viewer"><style>{style}</style>'
        + markup.format_map({key: escape(word) for key, word in data["words"].items()})
        + f'{_library()}<script type="application/json">{text}</script><script>{script}</script></div>'
    )


def _option(snapshot: Snapshot, load: str) -> str:
    """Its value in the page's list of loads."""
    if load in snapshot.names:
        return f"load:{snapshot.names.index(load)}"
    return f"envelope:{load}" if load in ENVELOPES else f"mode:{int(load.split()[-1]) - 1}"


def _described(snapshot: Snapshot, field: str, words: Words) -> dict[str, Any]:
    title, detail, unit = caption(field)
    label = title if field in FIELDS else words(title)
    if (layer := field.partition(".")[2]) in LAYERS:
        sites = [
            ", ".join(map(words, snapshot.sites[part].names(layer))) if part in snapshot.sites else ""
            for part in snapshot.parts
        ]
        label += f": {common_label(snapshot.sites, layer, words)}"
        return {"label": label, "brief": f"{words(title)}: {layer}", "unit": words(unit), "sites": sites}
    if detail:
        label += f": {detail if field.startswith('beam.') else words(detail)}"
    return {"label": label, "unit": words(unit) if unit else "", "force": field in FIELDS[FORCES]}


def _colours() -> dict[str, tuple[str, ...]]:
    """Those of the report's pictures."""
    *plain, failing = utilisation_scale().colours
    return {"signed": scale_of(np.ones(1), "", signed=True).colours, "plain": tuple(plain), "failing": (failing,)}


@cache
def _library() -> str:
    """plotly.js from the installed package, compressed, with its licence."""
    from importlib import metadata

    from plotly.offline import get_plotlyjs

    plotly = metadata.distribution("plotly")
    code = get_plotlyjs().encode()
    licence = plotly.read_text("licenses/LICENSE.txt") or plotly.read_text("LICENSE.txt") or "MIT licence, Plotly, Inc."
    return f'<!-- plotly.js\n{licence.replace("--", "-")}--><script type="text/plain">{squeeze(code)}</script>'
