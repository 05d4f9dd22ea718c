"""A board's shop as CSV tables. Its instance is always read from those, so that it is the one that a command reads."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from fjsp.errors import InputError
from fjsp.formats import read_instance
from fjsp.formats.conversion import write_instance
from fjsp.model.instance import Instance
from fjsp.model.specs import ShopSpec


class TabledShop(NamedTuple):
    """A shop with its tables."""

    instance: Instance
    files: Mapping[str, bytes]  # by name

    @property
    def spec(self) -> ShopSpec:
        assert self.instance.spec
        return self.instance.spec

    def changed_to(self, spec: ShopSpec) -> "TabledShop":
        """The shop of another spec, under the same name."""
        return tabled(replace(self.instance, spec=spec))


def tabled(shop: Instance) -> TabledShop:
    """Write a shop's spec as tables, and read them."""
    with TemporaryDirectory() as folder:
        write_instance(replace(shop, origin=None), folder)  # without an origin, even an assumed start is written
        try:
            return read_tabled(Path(folder), shop.name)
        except InputError as error:
            raise InputError(error.cause) from None  # whose place is a file that the planner has never seen


def read_tabled(folder: Path, name: str) -> TabledShop:
    instance = replace(read_instance(folder).instance, name=name, origin=None)
    return TabledShop(instance, {path.name: path.read_bytes() for path in sorted(folder.glob("*.csv"))})
