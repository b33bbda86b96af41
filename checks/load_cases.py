"""Every load case must have a place in the combinations, unless the code's rule or a factor of 0 leaves it out."""

from collections.abc import Iterator

from plita.checks.project import Project
from plita.checks.results import CheckKind, CheckResult
from plita.messages import Message

IN_NONE = Message("It is in no combination.")
NOT_IN_ULTIMATE = Message("It is in no ultimate combination, so strength was checked without it.")
NOT_IN_SERVICE = Message("It is in no service combination, so cracks and deflections were checked without it.")
ADD_IT = Message("Give it a kind, or add it to a combination; a factor of 0 leaves it out on purpose.")


def unplaced_cases(project: Project) -> Iterator[CheckResult]:
    """A limit state that has no combination at all is listed by the checks that need it, not for each case."""
    model = project.model
    named: dict[bool, set[str]] = {}  # by whether the combinations are ultimate
    for item in model.combinations:
        named.setdefault(item.kind == "ultimate", set()).update(item.factors)
    stability = {name for asked in project.checks.stability.values() for name in asked.cases}
    for case in model.cases if named else ():
        made = bool(project.template and project.template.made(f"cases.{case.name}"))
        action = project.cases.get(case.name)
        missing = [ultimate for ultimate, names in named.items() if case.name not in names]
        if len(missing) == len(named):
            switched_off = action and action.unfavourable == 0
            if not (switched_off or (case.name in stability and (made or not project.design))):
                yield CheckResult.not_checked(CheckKind.LOAD_CASE, case.name, IN_NONE, ADD_IT)
        elif not project.design or made or (action and action.kind):
            continue
        elif missing == [True]:
            yield CheckResult.not_checked(CheckKind.LOAD_CASE, case.name, NOT_IN_ULTIMATE, ADD_IT)
        elif missing and case.name not in model.earthquakes:
            yield CheckResult.not_checked(CheckKind.LOAD_CASE, case.name, NOT_IN_SERVICE, ADD_IT)
