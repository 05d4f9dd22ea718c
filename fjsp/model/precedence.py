"""Putting things in an order that respects what each must follow."""

from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter
from typing import TypeVar

import numpy as np

from fjsp.model.scale import Integers

Node = TypeVar("Node")


def cycle_in(arcs: Iterable[tuple[Node, Node]]) -> list[Node]:
    """A ring of nodes, each before the next and the first again at the end; empty if there is none."""
    try:
        _sorter(arcs).prepare()
    except CycleError as error:
        return list(error.args[1])
    return []


def depths(count: int, arcs: Iterable[tuple[int, int]]) -> Integers:
    """For each of so many numbered nodes, the most arcs on a path to it."""
    sorter, depth, level = _sorter(arcs), np.zeros(count, np.int64), 0
    sorter.prepare()
    while ready := sorter.get_ready():
        depth[list(ready)] = level
        sorter.done(*ready)
        level += 1
    return depth


def _sorter(arcs: Iterable[tuple[Node, Node]]) -> "TopologicalSorter[Node]":
    sorter: TopologicalSorter[Node] = TopologicalSorter()
    for before, after in arcs:
        sorter.add(after, before)
    return sorter
