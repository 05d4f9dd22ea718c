"""Adaptive IBEA (Zitzler and Künzli 2004), with the additive epsilon or the hypervolume indicator."""

from dataclasses import dataclass

import numpy as np

from pisa_protocol import Config, Selection, parameter, run_selector
from pisa_selectors.common import Reals, Rows, TournamentParameters, dominance, scaled, tournaments

# Losses span e**(2/kappa). Below this kappa, subtracting a large one would wipe out the small ones left in the sum.
_SMALLEST_PLAIN_KAPPA = 0.04


@dataclass(frozen=True, kw_only=True)
class Parameters(TournamentParameters):
    indicator: int = 0  # 0 is additive epsilon; anything else is hypervolume
    kappa: float = parameter(0.05, above=0)
    rho: float = parameter(1.1, minimum=1)


def select(pool: Reals, config: Config, parameters: Parameters, rng: np.random.Generator) -> Selection:
    points = scaled(pool)
    if parameters.kappa < _SMALLEST_PLAIN_KAPPA:
        archive, loss = _survivors_in_logarithms(_exponents(points, parameters), config.alpha)
    elif parameters.indicator:
        exponent = _exponents(points, parameters)
        archive, loss = _survivors(np.exp(exponent, out=exponent), config.alpha)
    else:
        archive, loss = _survivors(_epsilon_terms(points, parameters.kappa), config.alpha)
    return Selection(archive, archive[tournaments(loss, config.mu, parameters.tournament, rng)])


def _exponents(points: Reals, parameters: Parameters) -> Reals:
    """[a, b] is the logarithm of the loss that a inflicts on b."""
    exponent = hypervolume_indicator(points, parameters.rho) if parameters.indicator else epsilon_indicator(points)
    largest = max(exponent.max(), -exponent.min(), 1e-150)
    exponent *= -1 / (largest * max(parameters.kappa, 1e-150))
    return exponent


def _epsilon_terms(points: Reals, kappa: float) -> Reals:
    """The exponentials of `_exponents` for epsilon, as quotients. Scaled points have a largest indicator of 1."""
    first, *others = np.exp(points.T / kappa, order="C")
    terms: Reals = first / first[:, None]
    for objective in others:
        np.minimum(terms, objective / objective[:, None], out=terms)
    return terms


def epsilon_indicator(points: Reals) -> Reals:
    """[a, b] is the least shift of a, in all objectives at once, that makes it no worse than b."""
    first, *others = np.ascontiguousarray(points.T)
    shift: Reals = first[:, None] - first
    for objective in others:
        np.maximum(shift, objective[:, None] - objective, out=shift)
    return shift


def hypervolume_indicator(points: Reals, rho: float) -> Reals:
    """[a, b] is the volume that b covers and a does not; or, if a dominates b, minus the volume that a adds."""
    sides = np.ascontiguousarray((rho - points.T) / rho)
    shared = np.minimum(sides[0, :, None], sides[0])
    for side in sides[1:]:
        shared *= np.minimum(side[:, None], side)
    volume = shared.diagonal().copy()
    np.copyto(shared, volume[:, None], where=dominance(points))
    difference: Reals = np.subtract(volume, shared, out=shared)
    return difference


def _survivors(terms: Reals, alpha: int) -> tuple[Rows, Reals]:
    """Drop the point with the greatest loss, the sum of the terms from all others, until alpha remain."""
    np.fill_diagonal(terms, 0)
    loss = terms.sum(axis=0)
    for _ in range(len(loss) - alpha):
        worst = loss.argmax()
        loss -= terms[worst]
        loss[worst] = -np.inf
    archive = np.flatnonzero(loss > -np.inf)
    return archive, loss[archive]


def _survivors_in_logarithms(exponent: Reals, alpha: int) -> tuple[Rows, Reals]:
    """The same rule for a small kappa. A loss is summed afresh whenever most of it is taken away."""
    np.fill_diagonal(exponent, -np.inf)
    alive = np.ones(len(exponent), dtype=bool)
    loss = np.logaddexp.reduce(exponent, axis=0)
    for _ in range(len(loss) - alpha):
        rows = np.flatnonzero(alive)
        worst = rows[loss[rows].argmax()]
        alive[worst] = False
        share = np.exp(np.minimum(exponent[worst] - loss, 0))
        loss += np.log1p(-np.minimum(share, 0.5))
        stale = alive & (share > 0.01)
        loss[stale] = np.logaddexp.reduce(exponent[:, stale][alive], axis=0)
    return np.flatnonzero(alive), loss[alive]


def main() -> None:
    run_selector(select, Parameters)


if __name__ == "__main__":
    main()
