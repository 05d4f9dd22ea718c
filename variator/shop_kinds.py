"""The kinds of shop for which the tuned search has kernels of its own."""

from enum import StrEnum

from fjsp.model.instance import Instance
from variator.engines import CREWS, TABU
from variator.settings import Settings


class ShopKind(StrEnum):
    """All shops of one kind need the same kernels. A padded one is searched with an allowance.

    Those that planners have most often come first.
    """

    REAL_PADDED = "real-padded"
    REAL = "real"
    PLAIN = "plain"
    CREWS_PADDED = "crews-padded"
    CREWS = "crews"

    @property
    def is_padded(self) -> bool:
        return self in (ShopKind.REAL_PADDED, ShopKind.CREWS_PADDED)


def kind_of(instance: Instance, settings: Settings) -> ShopKind | None:
    """The kind of a run's shop, or None if the run is no tuned search."""
    if not (settings.is_tuned and instance.has_open_work):
        return None
    engine = settings.engine_for(instance)
    is_padded = "padded-tardiness" in settings.objective_names
    if engine is TABU:
        return ShopKind.PLAIN
    if engine is CREWS:
        return ShopKind.CREWS_PADDED if is_padded else ShopKind.CREWS
    return ShopKind.REAL_PADDED if is_padded else ShopKind.REAL
