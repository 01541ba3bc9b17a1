"""The cost of quantities on a curve, with no more variables than its shape needs."""

from dataclasses import dataclass

import numpy as np

from lotwise.milp.general.builder import ModelBuilder
from lotwise.milp.general.pieces import Pieces, pieces_of
from lotwise.milp.general.power import PowerChords
from lotwise.milp.linear import Linear, Numbers, spread
from lotwise.model import Curve, Floats, Ints, expand
from lotwise.model.precision import ROUNDING


@dataclass(frozen=True, eq=False)
class Amounts:
    """Quantities to be priced, each with the period whose prices apply. One above 0 is from `least` to `most`."""

    name: str
    quantity: Linear
    periods: Ints
    most: Floats
    least: Numbers = 0.0


@dataclass(frozen=True, eq=False)
class PieceChoices:
    """The ways in which quantities can be above 0. Each `owner` takes at most one, and puts all of itself there."""

    owner: Ints
    amount: Linear
    chosen: Linear


@dataclass(frozen=True, eq=False)
class CurveCosts:
    fixed: Linear
    variable: Linear
    used: Linear | None
    """1 for each quantity above 0. None where nothing depends on that."""
    choices: PieceChoices


def charge_curve(builder: ModelBuilder, part: str, curve: Curve, amounts: Amounts) -> None:
    charges = price_on_curve(builder, curve, amounts)
    builder.charge(part, charges.fixed + charges.variable)


def price_on_curve(builder: ModelBuilder, curve: Curve, amounts: Amounts, *, switched: bool = False) -> CurveCosts:
    """Costs may come out too high in a solution that does not minimise them, but never too low."""
    program, name, count = builder.program, amounts.name, len(amounts.quantity)
    most, least = np.minimum(amounts.most, curve.last_point), spread(amounts.least, count)
    if not builder.priced:
        curve = Curve(points=((0, 0), (curve.last_point, 0))) if curve.points else Curve()
    pieces = pieces_of(curve, builder.horizon, amounts.periods, most)
    program.make_room(6 * pieces.slope.size)
    fixed = expand(curve.fixed, builder.horizon)[amounts.periods]
    if len(curve.all_units) > 1 or (np.diff(pieces.slope) < 0).any():
        used = program.binaries(f"{name}_used", count)
        variable, choices = _choose_a_piece(
            builder, curve, Amounts(name, amounts.quantity, amounts.periods, most, least), pieces
        )
        program.equal(f"{name}_one_piece", choices.chosen.sum_by(choices.owner, count), used)
        return CurveCosts(fixed * used, variable, used, choices)

    switch = program.binaries(f"{name}_used", count) if switched or fixed.any() or least.any() else None
    on = Linear.of_constants(np.ones(count)) if switch is None else switch
    if switch is not None or curve.points:
        program.at_most(f"{name}_most", amounts.quantity, most * on)
    if least.any():
        program.at_least(f"{name}_least", amounts.quantity, least * on)
    variable = _fill_rising_pieces(builder, amounts, pieces, on)
    return CurveCosts(fixed * on, variable, switch, PieceChoices(np.arange(count), amounts.quantity, on))


def _fill_rising_pieces(builder: ModelBuilder, amounts: Amounts, pieces: Pieces, on: Linear) -> Linear:
    """Each rise in price is a surcharge on what lies above its start."""
    owner, below = np.nonzero((np.diff(pieces.slope) > 0) & (pieces.start[:, 1:] < amounts.most[:, None]))
    cost = pieces.slope[:, 0] * amounts.quantity
    if not len(owner):
        return cost
    above = builder.program.variables(f"{amounts.name}_above", len(owner))
    excess = amounts.quantity[owner] - pieces.start[owner, below + 1] * on[owner]
    builder.program.at_least(f"{amounts.name}_tier", above, excess)
    return cost + (np.diff(pieces.slope)[owner, below] * above).sum_by(owner, len(on))


def _choose_a_piece(
    builder: ModelBuilder, curve: Curve, amounts: Amounts, pieces: Pieces
) -> tuple[Linear, PieceChoices]:
    """The multiple-choice model, whose relaxation is the curve's convex envelope."""
    program, name, count = builder.program, amounts.name, len(amounts.quantity)
    start = np.maximum(pieces.start, spread(amounts.least, count)[:, None])
    end = np.minimum(pieces.end, amounts.most[:, None])
    place = np.nonzero((start <= end + ROUNDING) & (end > 0))
    owner, start, end = place[0], np.minimum(start, end)[place], end[place]
    beyond_start = program.variables(f"{name}_in_piece", len(owner), upper=end - start)
    chosen = program.binaries(f"{name}_piece", len(owner))
    program.at_most(f"{name}_piece_end", beyond_start, (end - start) * chosen)
    amount = start * chosen + beyond_start
    program.equal(f"{name}_pieces", amount.sum_by(owner, count), amounts.quantity)
    if curve.power:
        scale = expand(curve.power.scale, builder.horizon)[amounts.periods[owner]]
        chords = PowerChords(program, curve.power.exponent)
        cost = scale * chords.add(start, end, amount, chosen, scale > 0)
        builder.approximations.append(chords)
    else:
        slope = pieces.slope[place]
        cost = (pieces.cost_at_start[place] + slope * (start - pieces.start[place])) * chosen + slope * beyond_start
    return cost.sum_by(owner, count), PieceChoices(owner, amount, chosen)
