"""Arrays of records, for kernels that want all the facts about one thing side by side in memory.

A record is declared as a subclass of `Struct`, with one annotated field a line. The class is never instantiated: it
gives numpy the layout, and mypy the fields. An array of records costs a kernel one pointer, however many fields it has.
"""

import inspect
from collections.abc import Iterator
from typing import Annotated, Any, ClassVar, Protocol, TypeAlias, TypeVar, cast, overload

import numpy as np

# A number that picks an element of an array. It is stored unsigned, so that numba adds no test for a negative one.
Index: TypeAlias = Annotated[int, "unsigned"]

# How each annotation is stored. Fields lie in this order of types, so that none needs padding, and then as declared.
_STORAGE: dict[object, type] = {int: np.int64, float: np.float64, Index: np.uint32, bool: np.bool_}


class Struct:
    """The base of a record's declaration. Its fields are annotated `int`, `float`, `Index` or `bool`."""

    layout: ClassVar[np.dtype[np.void]]  # how numpy stores one record

    def __init_subclass__(cls) -> None:
        annotations = inspect.get_annotations(cls)
        type_order = list(_STORAGE)
        names = sorted(annotations, key=lambda name: type_order.index(annotations[name]))
        cls.layout = np.dtype([(name, _STORAGE[annotations[name]]) for name in names], align=True)


Kind = TypeVar("Kind", bound=Struct, covariant=True)


class Structs(Protocol[Kind]):
    """An array of records. `array[3].time` is one record's field, and `array.time` is that field of all."""

    def __len__(self) -> int: ...

    def __iter__(self) -> Iterator[Kind]: ...

    @overload
    def __getitem__(self, index: int) -> Kind: ...

    @overload
    def __getitem__(self, index: slice) -> "Structs[Kind]": ...

    def __getattr__(self, field: str) -> Any: ...

    def __setattr__(self, field: str, values: Any) -> None: ...


def new_structs(kind: type[Kind], count: int) -> Structs[Kind]:
    """So many records, with every field 0."""
    return cast("Structs[Kind]", np.zeros(count, kind.layout).view(np.recarray))
