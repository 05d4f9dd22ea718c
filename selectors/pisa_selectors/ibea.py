"""Adaptive IBEA, with the additive epsilon or the hypervolume indicator.

Every point inflicts a loss of exp(-I / (c kappa)) on every other, where I is the indicator of the pair and c is the
largest indicator by size. The point with the greatest total loss is dropped, again and again.

Zitzler and Künzli (2004), "Indicator-based selection in multiobjective search", PPSN VIII.
"""

from dataclasses import dataclass

import numpy as np

from pisa_protocol import Config, Selection, parameter, run_selector
from pisa_selectors.common import Reals, Rows, TournamentParameters, dominance, scaled, tournaments

# Losses span e**(2/kappa). Below this kappa, subtracting a large one would wipe out the small ones left in the sum.
_SMALLEST_PLAIN_KAPPA = 0.04
_SMALLEST_DIVISOR = 1e-150  # c and kappa count as at least this, so that their product is never 0
_LARGEST_SUBTRACTED_SHARE = 0.01  # a total in logarithms that loses more than this share is summed afresh
_SHARE_CAP = 0.5  # keeps log(1 - share) finite; a total that loses so much is summed afresh anyway


@dataclass(frozen=True, kw_only=True)
class Parameters(TournamentParameters):
    """The keys of IBEA's parameter file."""

    indicator: int = 0  # 0 is additive epsilon; anything else is hypervolume
    kappa: float = parameter(0.05, above=0)  # the smaller, the more a point's largest loss outweighs its others
    rho: float = parameter(1.1, minimum=1)  # the hypervolume's reference point, in objectives scaled to [0, 1]


def select(pool: Reals, config: Config, parameters: Parameters, rng: np.random.Generator) -> Selection:
    """Keep the alpha points that lose least to the others, and choose parents by their loss."""
    points = scaled(pool)
    if parameters.kappa < _SMALLEST_PLAIN_KAPPA:
        archive, total_loss = _survivors_in_logarithms(_log_losses(points, parameters), config.alpha)
    else:
        archive, total_loss = _survivors(_losses(points, parameters), config.alpha)
    winners = tournaments(total_loss, config.mu, parameters.tournament, rng)
    return Selection(archive, parents=archive[winners])


def epsilon_indicator(points: Reals) -> Reals:
    """A matrix whose [a, b] is the least shift of a, in all objectives at once, that makes it no worse than b."""
    first, *others = np.ascontiguousarray(points.T)
    shift = first[:, None] - first
    for objective in others:
        np.maximum(shift, objective[:, None] - objective, out=shift)
    return shift


def hypervolume_indicator(points: Reals, rho: float) -> Reals:
    """A matrix whose [a, b] is the volume that b covers and a does not.

    If a dominates b, it is instead minus the volume that a adds to b's.
    """
    first_sides, *other_sides = np.ascontiguousarray((rho - points.T) / rho)  # of each point's box, by objective
    shared_volume = np.minimum(first_sides[:, None], first_sides)
    for sides in other_sides:
        shared_volume *= np.minimum(sides[:, None], sides)
    own_volume = shared_volume.diagonal().copy()
    np.copyto(shared_volume, own_volume[:, None], where=dominance(points))
    return np.subtract(own_volume, shared_volume, out=shared_volume)


def _log_losses(points: Reals, parameters: Parameters) -> Reals:
    """A matrix whose [a, b] is the logarithm of the loss that a inflicts on b."""
    values = hypervolume_indicator(points, parameters.rho) if parameters.indicator else epsilon_indicator(points)
    largest = max(values.max(), -values.min(), _SMALLEST_DIVISOR)
    values *= -1 / (largest * max(parameters.kappa, _SMALLEST_DIVISOR))
    return values


def _losses(points: Reals, parameters: Parameters) -> Reals:
    """A matrix whose [a, b] is the loss that a inflicts on b."""
    if parameters.indicator:
        log_losses = _log_losses(points, parameters)
        return np.exp(log_losses, out=log_losses)

    # For epsilon, c is 1 on scaled points, and the exponential of a difference is a quotient. That takes one
    # exponential for each value, rather than one for each pair.
    first, *others = np.exp(points.T / parameters.kappa, order="C")
    losses = first / first[:, None]
    for objective in others:
        np.minimum(losses, objective / objective[:, None], out=losses)
    return losses


def _survivors(losses: Reals, alpha: int) -> tuple[Rows, Reals]:
    """Drop the point with the greatest total loss until alpha remain. Give those, and the total loss of each."""
    np.fill_diagonal(losses, 0)
    total = losses.sum(axis=0)
    for _ in range(len(total) - alpha):
        worst = total.argmax()
        total -= losses[worst]
        total[worst] = -np.inf
    archive = np.flatnonzero(total > -np.inf)
    return archive, total[archive]


def _survivors_in_logarithms(log_losses: Reals, alpha: int) -> tuple[Rows, Reals]:
    """Do what `_survivors` does with logarithms of the losses, as a small kappa needs."""
    np.fill_diagonal(log_losses, -np.inf)
    is_alive = np.ones(len(log_losses), dtype=bool)
    log_total = np.logaddexp.reduce(log_losses, axis=0)
    for _ in range(len(log_total) - alpha):
        alive = np.flatnonzero(is_alive)
        worst = alive[log_total[alive].argmax()]
        is_alive[worst] = False
        share = np.exp(np.minimum(log_losses[worst] - log_total, 0))  # of each total, which the worst point inflicted
        log_total += np.log1p(-np.minimum(share, _SHARE_CAP))
        is_imprecise = is_alive & (share > _LARGEST_SUBTRACTED_SHARE)
        log_total[is_imprecise] = np.logaddexp.reduce(log_losses[:, is_imprecise][is_alive], axis=0)
    return np.flatnonzero(is_alive), log_total[is_alive]


def main() -> None:
    run_selector(select, Parameters)


if __name__ == "__main__":
    main()
