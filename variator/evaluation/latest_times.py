"""When one operation must end at the latest, for a deadline of its job and for the next one in its machine's queue."""

from fjsp.model.orders import NEVER
from variator.evaluation.clocks import Clocks, resumes_at, unbroken_until, worked_by
from variator.evaluation.layout import Node
from variator.search.kernel import inner

_NO_DEADLINE = NEVER // 2  # a time above this is NEVER, less some processing times


@inner
def set_latest_times(clocks: Clocks, node: Node, after: Node) -> bool:
    """Set a timed operation's `latest_open_end` and `latest_start`, and say whether its job binds it, not its queue.

    They follow from its own `job_deadline` and from the node `after` it, and are never before its present times.
    """
    latest_for_job = NEVER
    if node.job_deadline < _NO_DEADLINE:
        latest_for_job = worked_by(clocks, node.calendar, max(0, node.job_deadline - node.wait))
    latest_for_queue = after.latest_open_end - after.time - after.setup
    node.latest_open_end = max(min(latest_for_job, latest_for_queue), node.open_end)
    if node.latest_open_end > _NO_DEADLINE:
        node.latest_start = NEVER
    else:
        if node.is_unbroken:
            node.latest_open_end = unbroken_until(clocks, node.calendar, node.latest_open_end, node.time)
        node.latest_start = resumes_at(clocks, node.calendar, node.latest_open_end - node.time)
    return latest_for_job < latest_for_queue
