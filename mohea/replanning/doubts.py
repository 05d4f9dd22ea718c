"""The warnings of a replan: rows that match nothing, and reports that break a rule."""

from collections.abc import Iterator

from fjsp.formats.schedules.matching import Matcher, Names
from fjsp.model.instance import Instance
from fjsp.model.progress import Stage, WorkProgress
from fjsp.timing.checker import broken_by_facts
from mohea.replanning.old_plan import OldPlan
from mohea.replanning.remarks import described
from mohea.replanning.started_work import started_work_of

_MOST_WARNINGS = 20  # any more are only counted
_TYPO_SIMILARITY = 0.9  # a new order's name must be this like a cancelled one's to be offered as a typo


def doubts(old: OldPlan, instance: Instance) -> list[str]:
    """The warnings. `instance` is the one that the replan solves."""
    progress = instance.progress
    assert progress
    found = [*_unmatched_rows(old), *_facts_that_break_rules(old, instance, progress)]
    left_out = len(found) - _MOST_WARNINGS
    if left_out <= 1:
        return found
    return [*found[:_MOST_WARNINGS], f"and {left_out:,} more like these"]


def _unmatched_rows(old: OldPlan) -> Iterator[str]:
    """Warn of the rows that match nothing, but for those of an order that is simply gone. A remark names that."""
    shop = old.instance
    matcher = Matcher(shop)
    planned_jobs = {shop.jobs[shop.operation_job[operation]] for operation in old.reports}
    new_jobs = Names(job for job in shop.jobs if job not in planned_jobs)
    jobs_seen = set()
    for report in old.unmatched:
        entry = report.entry
        if matcher.jobs.find(entry.job) is not None:
            yield entry.problem(f"this row matches nothing: the shop has no {matcher.lacked(entry.job, entry.label)}")
        elif report.status.stage == Stage.RUNNING:
            cause = f"{entry.job} is running but no longer in the shop, so {entry.machine} is taken as free"
            yield entry.problem(cause)
        elif entry.job not in jobs_seen:
            suggestion = new_jobs.nearest(entry.job, cutoff=_TYPO_SIMILARITY)
            if suggestion:
                yield entry.problem(f"the shop has no order {entry.job}{suggestion}, so it was taken as cancelled")
        jobs_seen.add(entry.job)


def _facts_that_break_rules(old: OldPlan, instance: Instance, progress: WorkProgress) -> Iterator[str]:
    """Warn of started work that the shop does not allow. Each fact gets its warning once, when it is new."""
    facts = started_work_of(instance)
    has_started = progress.has_started
    is_followed = old.is_taken_as_followed
    new_facts = {
        operation: report.entry
        for operation, report in old.reports.items()
        if has_started[operation] and report.entry.stage == Stage.OPEN and (is_followed or report.is_reported)
    }
    for violation in broken_by_facts(facts):
        if violation.operation in new_facts:
            yield new_facts[violation.operation].problem(f"{violation.message}; it is kept as a fact")

    is_allowed = old.schedule.is_placed
    could_not_be_done = (progress.stage == Stage.DONE) & (facts.expected_end > progress.now)
    for operation, entry in new_facts.items():
        subject = instance.describe(operation)
        if not is_allowed[operation]:
            yield entry.problem(f"the shop does not allow {subject} on {entry.machine}; it is kept as a fact")
        elif is_followed and could_not_be_done[operation]:
            cause = f"{subject} was taken as done, though by today's shop it could not be; report its times"
            yield entry.problem(cause)

    for subject in described(instance, has_started & old.is_new):
        yield f"{subject} is not in the plan, but was taken as done, since work that follows it has started"
