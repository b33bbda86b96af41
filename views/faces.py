"""The site names of faces where one text must serve several surfaces."""

from collections import Counter
from collections.abc import Mapping

from plita.checks.design_report import DesignReport
from plita.checks.surfaces.faces import Faces, site_names
from plita.views.languages import ENGLISH, Words

MOST_GROUPS = 3


def designed_faces(outcome: DesignReport) -> dict[str, Faces]:
    faces = site_names(outcome.analysis.fields.structure) if outcome.designed_surfaces else {}
    return {surface.name: faces[surface.name] for surface in outcome.designed_surfaces}


def common_label(faces: Mapping[str, Faces], key: str, words: Words = ENGLISH) -> str:
    """Such as "inside (top_x); partition: facing −X". The name that most of the surfaces share comes first."""
    left, groups = dict(faces), list[str]()
    while left and len(groups) < MOST_GROUPS:
        ((name, _),) = Counter(name for own in left.values() for name in own.face_names(key)).most_common(1)
        group = {surface: left.pop(surface).names(key) for surface in list(left) if name in left[surface].names(key)}
        first = next(iter(group.values()))
        shared = ", ".join(words(name) for name in first if all(name in own for own in group.values()))
        listed = ", ".join(map(words.name, list(group)[:2])) + "…" * (len(group) > 2)
        groups.append(f"{listed}: {shared}" if groups else f"{shared} ({key})")
    return "; ".join(groups + ["…"] * bool(left)) or key
