"""A promise in words."""

from datetime import date, datetime

from fjsp.messages import listing
from fjsp.model.orders import NEVER
from fjsp.timing.padding import padded_completion
from mohea.amounts import amount, day_text, difference, moment_text
from mohea.quoting.promises import Promise
from mohea.report.text.punctuality import if_work_overruns
from mohea.report.text.wording import counted

_MOST_ORDERS_NAMED = 6


def promise_sentences(promise: Promise) -> list[str]:
    """What there is to say about a promise. The first sentence gives its date."""
    sentences = [_date_sentence(promise), _delay_sentence(promise), _risk_sentence(promise), _cost_sentence(promise)]
    return [sentence for sentence in sentences if sentence]


def _date_sentence(promise: Promise) -> str:
    instance = promise.fitted.instance
    completion = promise.completion
    padded = int(padded_completion(promise.fitted)[-1])
    overruns = if_work_overruns(instance)
    if not (instance.dates and isinstance(completion, datetime) and isinstance(promise.due, date)):
        planned = amount(instance, "makespan", int(promise.fitted.completion[-1]))
        return f"It can be complete at {planned}, or at {amount(instance, 'makespan', padded)} {overruns}."
    padded_moment = moment_text(instance.dates.moment(padded).replace(second=0, microsecond=0))
    hour = f"{completion:%H:%M}".replace("00:00", "midnight")
    return f"It can ship on {day_text(promise.due)}: it is complete at {hour}, or on {padded_moment} {overruns}."


def _delay_sentence(promise: Promise) -> str:
    jobs = promise.delayed_jobs
    if not jobs:
        return "No other order becomes late or later."
    delays = listing((_delay_words(promise, job) for job in jobs), _MOST_ORDERS_NAMED)
    return f"{counted(len(jobs), 'order')} would pay, though a replan may do better: {delays}."


def _delay_words(promise: Promise, job: int) -> str:
    before = promise.carried_on
    after = promise.fitted
    instance = after.instance
    name = instance.jobs[job]
    later_by = difference(instance, "makespan", after.completion[job] - before.completion[job])
    if instance.orders.due[job] == NEVER:
        return f"{name} ends {later_by} later"
    if before.tardiness[job]:
        return f"{name} (late already) ends {later_by} later"
    return f"{name} becomes late by {difference(instance, 'makespan', after.tardiness[job])}"


def _risk_sentence(promise: Promise) -> str:
    at_risk = promise.at_risk
    return f"It puts {listing(at_risk, _MOST_ORDERS_NAMED)} at risk." if at_risk else ""


def _cost_sentence(promise: Promise) -> str:
    instance = promise.fitted.instance
    ticks = instance.cost_scale.ticks(promise.cost)
    if not instance.has_costs:
        return ""
    return f"The plan costs {amount(instance, 'cost', abs(ticks))} {'less' if ticks < 0 else 'more'}."
