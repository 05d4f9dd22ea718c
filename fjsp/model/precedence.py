"""Precedence graphs: finding a cycle, and putting the nodes in topological order."""

from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter
from typing import TypeAlias, TypeVar

import numpy as np

from fjsp.model.scale import Integers

Node = TypeVar("Node")
Arc: TypeAlias = tuple[int, int]  # (predecessor, successor)


def cycle_in(arcs: Iterable[tuple[Node, Node]]) -> list[Node]:
    """The nodes of a cycle, each before the next and the first again at the end; empty if there is none."""
    try:
        _sorter(arcs).prepare()
    except CycleError as error:
        return list(error.args[1])
    return []


def depths(count: int, arcs: Iterable[Arc]) -> Integers:
    """For each of `count` numbered nodes, the most arcs on a path to it."""
    sorter = _sorter(arcs)
    sorter.prepare()
    depth = np.zeros(count, np.int64)
    level = 0
    while sorter.is_active():
        ready = sorter.get_ready()
        depth[list(ready)] = level
        sorter.done(*ready)
        level += 1
    return depth


def _sorter(arcs: Iterable[tuple[Node, Node]]) -> "TopologicalSorter[Node]":
    sorter: TopologicalSorter[Node] = TopologicalSorter()
    for predecessor, successor in arcs:
        sorter.add(successor, predecessor)
    return sorter
