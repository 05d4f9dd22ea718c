"""What must be read differently in the results of earlier versions."""

from dataclasses import replace

import numpy as np

from fjsp.model.instance import Instance
from fjsp.model.progress import Stage
from fjsp.results.result import RunResult, ideal_point

_BEFORE_0_3 = ("0.1.", "0.2.")


def with_rules_of(version: str, instance: Instance) -> Instance:
    """A shop under the rules of the version that planned it."""
    return with_rules_of_0_2(instance) if version.startswith(_BEFORE_0_3) else instance


def with_rules_of_0_2(instance: Instance) -> Instance:
    """A shop in which an operation of time 0 needs no open machine, if it has any that this bears on."""
    instant_machines = np.unique(instance.option_machine[instance.option_time == 0]).tolist()
    if all(instance.calendar_of(machine).is_always_open for machine in instant_machines):
        return instance
    return replace(instance, allows_closed_instants=True)


def migrated(result: RunResult) -> RunResult:
    """A result without the proofs that no longer hold.

    Before version 0.3, `mohea prove` overlooked the gaps before frozen work, so all that it added is dropped there.
    """
    progress = result.instance.progress
    has_frozen_work = progress is not None and (progress.stage == Stage.FROZEN).any()
    if not (has_frozen_work and result.version.startswith(_BEFORE_0_3)):
        return result
    return replace(result, bound_ticks=ideal_point(result.instance, result.objectives), curves=(), proved=frozenset())
