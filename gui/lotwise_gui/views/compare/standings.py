"""Running a comparison, one contender after another. No Qt."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from lotwise.model import InputError
from lotwise.plan import Audit, audit
from lotwise.result import Observer, Options, Result, Status
from lotwise.solving import solve
from lotwise_gui.views.compare.contenders import Contender

PROVEN, REFUSED = "Proven best", "Does not apply"
_VERDICTS = {
    Status.OPTIMAL: PROVEN,
    Status.FEASIBLE: "Valid",
    Status.INFEASIBLE: "No plan exists",
    Status.STOPPED: "No plan found",
}


@dataclass(frozen=True, eq=False)
class Standing:
    """Holds how one contender has done so far."""

    title: str
    verdict: str
    note: str = ""
    audit: Audit | None = None
    seconds: float | None = None
    statistics: Mapping[str, float] = field(default_factory=dict)


class _StopWhen(Observer):
    def __init__(self, asked: Callable[[], bool]) -> None:
        self._asked = asked

    def should_stop(self) -> bool:
        return self._asked()


def compare(
    contenders: Sequence[Contender],
    seconds_each: float,
    should_stop: Callable[[], bool] = lambda: False,
    known: Mapping[str, Result] | None = None,
) -> Iterator[tuple[Standing, ...]]:
    """Solves the contenders in turn, yielding all standings at each step. `known` has results by scenario name."""
    table = [_before_its_turn(contender) for contender in contenders]
    for row, contender in enumerate(contenders):
        if contender.refusal:
            continue
        if should_stop():
            table[row] = Standing(contender.title, "Stopped")
            continue
        table[row] = Standing(contender.title, "Solving…")
        yield tuple(table)
        previous = (known or {}).get(contender.scenario.name)
        options = Options(method=contender.method, time_limit=seconds_each, previous=previous)
        table[row] = _run(contender, options, _StopWhen(should_stop))
    yield tuple(table)


def _before_its_turn(contender: Contender) -> Standing:
    return Standing(contender.title, REFUSED if contender.refusal else "Waiting", contender.refusal)


def _run(contender: Contender, options: Options, observer: Observer) -> Standing:
    if contender.plan is not None:
        audited = audit(contender.scenario, contender.plan)
        if audited.valid:
            return Standing(contender.title, "Valid", audit=audited)
        return Standing(contender.title, "Breaks a rule", audited.violations[0].message, audited)
    try:
        result = solve(contender.scenario, options, observer)
    except InputError as error:
        return Standing(contender.title, REFUSED, error.problem)
    note = " ".join(filter(None, (contender.remark, result.message)))
    return Standing(contender.title, _VERDICTS[result.status], note, result.audit, result.seconds, result.statistics)
