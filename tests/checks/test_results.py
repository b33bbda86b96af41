"""The result of a check as a value."""

import pickle

from plita.checks.results import CheckKind, CheckResult, LimitState, State


def test_a_check_not_made_keeps_its_parts_apart():
    result = CheckResult.not_checked(CheckKind.SHEAR, ["wall, north", "roof"], "Why.", "Cure.")
    for one in (result, pickle.loads(pickle.dumps(result))):
        assert (one.state, one.subject) == (State.NOT_CHECKED, "wall, north, roof")
        assert one.parts == ("wall, north", "roof")
    assert CheckResult(CheckKind.SHEAR, "wall, north", 0.5).parts == ("wall, north",)


def test_every_check_of_the_structure_has_a_limit_state():
    assert CheckKind("crack width").limit_state is LimitState.SERVICEABILITY
    assert CheckKind("punching").limit_state is LimitState.ULTIMATE
    assert {kind for kind in CheckKind if kind.limit_state is LimitState.NONE} == {"load case", "mesh accuracy"}
