from enum import IntEnum

from fjsp.model import orders
from fjsp.model.orders import NEVER
from fjsp.model.progress import NEW
from variator.evaluation.left_shift import shift_left
from variator.search.kernel_inputs import frozen_constants, sources_digest


class Side(IntEnum):
    LEFT = 7


def reads_an_enum_and_a_module():
    return [Side.LEFT + orders.NEVER for _ in range(2)]


def test_the_digest_changes_with_any_edit_or_move(tmp_path):
    module = tmp_path / "plain.py"
    module.write_text("SIZE = 1")
    first = sources_digest(tmp_path)
    assert sources_digest(tmp_path) == first
    module.write_text("SIZE = 2")
    edited = sources_digest(tmp_path)
    assert edited != first
    module.rename(tmp_path / "moved.py")
    assert sources_digest(tmp_path) != edited


def test_the_constants_of_a_kernels_callees_count():
    constants = frozen_constants(getattr(shift_left, "py_func", shift_left))
    assert f"variator.evaluation.timing.NEVER = {NEVER}" in constants
    assert f"variator.evaluation.solution_state.NEW = {NEW}" in constants


def test_enums_and_a_modules_attributes_count():
    constants = frozen_constants(reads_an_enum_and_a_module)
    assert f"{__name__}.Side = {dict(Side.__members__)}" in constants
    assert f"{__name__}.orders.NEVER = {NEVER}" in constants
