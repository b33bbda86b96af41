"""Modes, buckling, second-order sway and earthquakes in summary.json."""

from typing import Any

from plita.checks.design_report import DesignReport


def dynamics_summary(outcome: DesignReport) -> dict[str, Any]:
    modes: dict[str, Any] = {}
    if natural := outcome.vibration:
        modes |= {
            "frequencies": natural.frequencies.tolist(),
            "frequency_error": natural.error,
            "effective_masses": natural.effective_masses.tolist(),
            "mass": natural.mass.tolist(),
            "rigid": natural.rigid,
        }
    if buckling := outcome.buckling:
        modes |= {
            "buckling_factors": buckling.factors.tolist(),
            "buckling_error": buckling.error,
            "buckling_load": buckling.load,
            "reduction": buckling.reduction,
            "reduced_factors": (buckling.reduction * buckling.factors).tolist(),
        }
    sways = {name: {key: 1e3 * x for key, x in sway._asdict().items()} for name, sway in outcome.second_order.items()}
    quakes: dict[str, Any] = {}
    for response in outcome.earthquakes:
        keys = "label", "period", "mass", "acceleration"
        quakes.setdefault(response.case, {})["xyz"[response.axis]] = {
            "base_shear": response.base_shear,
            "wave_heights": {part.liquid: part.wave for part in response.parts if part.wave is not None},
            "parts": [{key: getattr(part, key) for key in keys} for part in response.parts],
        }
    return {key: table for key, table in (("modes", modes), ("second_order", sways), ("earthquakes", quakes)) if table}
