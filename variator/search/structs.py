"""Arrays of records, for kernels that want all the facts about one thing side by side in memory."""

from typing import Any, TypeAlias

import numpy as np

Record: TypeAlias = Any
Structs: TypeAlias = Any  # a NamedTuple of these costs a kernel one pointer each, however many fields they have


def new_structs(count: int, *, whole: str = "", real: str = "", index: str = "", flag: str = "") -> Structs:
    """Records of zeros, with the fields that each argument names."""
    kinds = ((whole, np.int64), (real, np.float64), (index, np.uint32), (flag, np.bool_))
    layout = np.dtype([(name, kind) for names, kind in kinds for name in names.split()], align=True)
    return np.zeros(count, layout).view(np.recarray)
