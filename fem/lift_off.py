"""Every case and combination on a subgrade that cannot pull, as a sum of the linear cases and of shapes of lift-off."""

from dataclasses import dataclass, replace

import numpy as np

from plita.errors import InputError
from plita.fem.contact import FEW, TOLERANCE, lifting, releases
from plita.fem.contact_equilibrium import Footing
from plita.fem.equations import Equations
from plita.fem.model import Model
from plita.fem.nodal_loads import Loading
from plita.messages import Message
from plita.progress import step


@dataclass(frozen=True, eq=False)
class LiftOff:
    model: Model  # with the factors that were solved
    names: tuple[str, ...]  # those that have an equilibrium
    mix: np.ndarray  # (names, cases and then shapes)
    shapes: np.ndarray  # (m, dofs)
    released: np.ndarray  # (m, dofs) the pull whose loss gives each shape
    warnings: tuple[str, ...]
    notes: tuple[str, ...]


def with_lift_off(equations: Equations, loading: Loading, displacements: np.ndarray, factors: np.ndarray) -> LiftOff:
    """`displacements` are the cases' in full contact, and `factors` (names, cases) those of cases and combinations."""
    step("Finding the contact with the soil")
    model, count = equations.structure.model, len(displacements)
    names = [item.name for items in (model.cases, model.combinations) for item in items]
    keys = [f"{'cases' if row < count else 'combinations'}.{name}" for row, name in enumerate(names)]
    footing, lifts = Footing.of(equations, loading.forces, displacements), lifting(equations, displacements, factors)
    typed, factors = factors, factors.copy()
    buoyant = np.array([case.buoyant for case in model.cases])
    for row in count + np.flatnonzero(lifts[count:]):
        if model.combinations[row - count].kind == "ultimate":
            factors[row] = footing.held_down(factors[row], buoyant)
    needed = np.r_[~factors[count:].any(axis=0), np.ones(len(names) - count, dtype=bool)]
    stands = np.ones(len(names), dtype=bool)
    service = {item.name for item in model.combinations if item.kind != "ultimate"}  # these tell a refusal best
    for row in sorted(np.flatnonzero(lifts), key=lambda row: names[row] not in service):
        if error := footing.refusal(keys[row], factors[row], loading.forces):
            if needed[row]:
                raise error
            stands[row] = False

    def whole(row: int) -> np.ndarray:
        try:
            own = (factors[row] @ values for values in (loading.forces, loading.moved, displacements))
            return equations.lift_off(keys[row], *own)
        except InputError:
            if needed[row]:
                raise
            stands[row] = False
            return factors[row] @ displacements

    lifted, shapes, released, mix = np.flatnonzero(lifts & stands), [], [], [factors]
    # A case alone has no weight to hold it down, and lifts in ways that no combination does.
    for rows in np.split(lifted, [np.searchsorted(lifted, count)]):
        distinct, first, same = np.unique(factors[rows], axis=0, return_index=True, return_inverse=True)
        found = releases(equations, displacements, distinct, lambda index, rows=rows[first]: whole(rows[index]))  # type: ignore[misc]
        shapes.append(found[0])
        released.append(found[1])
        mix.append(np.zeros((len(names), len(found[0]))))
        mix[-1][rows] = found[2][same]
    weights = np.hstack(mix)[stands]
    used = weights[:, count:].any(axis=0)
    rises = np.divide(factors - typed, typed, out=np.zeros_like(typed), where=typed != 0).max(axis=1)
    held = np.flatnonzero(rises > 0)
    notes = [_held_down_note(names, rises, held)] if len(held) else []
    if len(distinct) > FEW:
        notes.append(
            Message(
                "The base lifts off in {count} of {total} combinations. None was left out: each was "
                "solved as one load, to {tolerance:.2%} in the energy norm.",
                count=len(rows),
                total=len(model.combinations),
                tolerance=TOLERANCE,
            )
        )
    return LiftOff(
        _with_factors(model, {names[row]: factors[row] for row in held}),
        tuple(name for name, kept in zip(names, stands, strict=True) if kept),
        weights[:, np.r_[np.ones(count, dtype=bool), used]],
        np.concatenate(shapes)[used],
        np.concatenate(released)[used],
        tuple(
            Message(
                "{key}: alone it would lift off the subgrade, so only its combinations have results.", key=keys[row]
            )
            for row in np.flatnonzero(~stands)
        ),
        tuple(notes),
    )


def _with_factors(model: Model, changed: dict[str, np.ndarray]) -> Model:
    names = [case.name for case in model.cases]
    combinations = tuple(
        replace(item, factors={name: f for name, f in zip(names, changed[item.name].tolist(), strict=True) if f})
        if item.name in changed
        else item
        for item in model.combinations
    )
    return replace(model, combinations=combinations) if changed else model


def _held_down_note(names: list[str], rises: np.ndarray, held: np.ndarray) -> str:
    worst = held[rises[held].argmax()]
    return Message(
        "With its factor for strength the groundwater would float the structure, in {count} of the combinations. "
        "These were solved with the whole factored water pressure, and with the weight raised until it holds: "
        'by {rise:.1%} at most, in "{name}". Flotation is a check of its own.',
        count=len(held),
        rise=rises[worst],
        name=names[worst],
    )
