"""From a shop's spec to an instance. Every mistake is named with the table and the line that it is in."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple, TypeAlias

import numpy as np

from fjsp.errors import InputError, MistakeLog
from fjsp.messages import listing
from fjsp.model import limits
from fjsp.model.build.calendars import ShopCalendars, shop_calendars
from fjsp.model.build.changeover_rules import changeover_costs, changeover_rules
from fjsp.model.build.horizon import require_horizon
from fjsp.model.build.jobs import jobs_of, order_arrays
from fjsp.model.build.machine_park import CENT, MachinePark
from fjsp.model.build.needs import OptionNeeds, require_crews, resources_of
from fjsp.model.build.precedences import job_arcs
from fjsp.model.build.processing_time import processing_time, setup_time
from fjsp.model.build.reporter import SpecReporter
from fjsp.model.build.resource_park import ResourcePark
from fjsp.model.calendar import Calendar
from fjsp.model.dates import DAY, UNIT_SECONDS
from fjsp.model.default_objectives import default_pair
from fjsp.model.instance import Instance
from fjsp.model.routings import Option, build_instance
from fjsp.model.scale import Number, Scale, decimals_of
from fjsp.model.specs import OperationSpec, OptionSpec, OrderSpec, ShopSpec


class _BuiltOption(NamedTuple):
    """One way to do an operation of one order."""

    offer: Option
    needs: OptionNeeds


_Options: TypeAlias = list[_BuiltOption]  # of one operation
_Routings: TypeAlias = dict[str, dict[str, _Options]]  # by job and label

_MOST_SHIFT_DECIMALS = 9  # a shift's edge may be an endless fraction of the shop's unit


def build_shop(
    name: str,
    spec: ShopSpec,
    warn: Callable[[InputError], None] = lambda _: None,
    mistakes: MistakeLog | None = None,
) -> Instance:
    """Build an instance. If a log of `mistakes` takes any, the instance holds stand-ins and is of no use."""
    return _Builder(SpecReporter(spec, warn, mistakes or MistakeLog())).instance(name)


class _Builder:
    """Builds one instance: first its jobs and options, which settle the ticks, and then its other features."""

    def __init__(self, reporter: SpecReporter) -> None:
        self._reporter = reporter
        self._spec = reporter.spec
        self._park = MachinePark(reporter)
        self._staff = ResourcePark(reporter)
        self._jobs = jobs_of(reporter)
        self._require_within_limits()
        self._operations = [operation for job in self._jobs for operation in job.route.values()]
        self._has_own_costs = any(option.has_cost for operation in self._operations for option in operation.options)
        self._machines_without_rate: dict[str, None] = {}  # in the order met

    def instance(self, name: str) -> Instance:
        routings = {
            job.order.name: {label: self._options(job.order, operation) for label, operation in job.route.items()}
            for job in self._jobs
        }
        if self._machines_without_rate:
            cause = f"with no rate, work costs nothing on {listing(self._machines_without_rate)}"
            self._reporter.warn("machines", cause)
        instance = self._plain_instance(name, routings)
        calendars = shop_calendars(self._reporter, self._park, self._staff, instance)
        may_drop = calendars.machines and not self._staff.is_needed  # with crews, `require_crews` judges what fits
        if may_drop and self._drop_unfitting_options(instance, calendars.machines, routings):
            instance = self._plain_instance(name, routings)
        instance = self._with_features(instance, calendars)
        if self._staff.is_needed:
            instance = self._with_resources(instance, calendars, routings)
        require_horizon(self._reporter, instance, self._operations)
        return instance

    def _with_resources(self, instance: Instance, calendars: ShopCalendars, routings: _Routings) -> Instance:
        needs = [option.needs for option in _all_options(routings)]
        resources = resources_of(self._staff, calendars.resources, needs, instance.time_scale)
        instance = replace(instance, resources=resources)
        require_crews(self._reporter, instance, needs)
        return instance

    def _with_features(self, instance: Instance, calendars: ShopCalendars) -> Instance:
        spec = self._spec
        operations = self._operations
        clock = instance.time_scale
        orders = order_arrays(self._reporter, [job.order for job in self._jobs], clock)
        families = [operation.family or job.family for job in self._jobs for operation in job.route.values()]
        descriptions = tuple(operation.description for operation in operations)
        objectives = spec.objectives
        if not objectives and orders.has_due and not spec.is_flat:  # an export may have due dates by chance
            objectives = default_pair("tardiness", instance.has_costs)
        return replace(
            instance,
            orders=orders,
            job_arcs=job_arcs(self._reporter, [job.routing for job in self._jobs]),
            wait=np.array([clock.ticks(operation.wait) if operation.wait else 0 for operation in operations]),
            unbroken=np.array([operation.unbroken for operation in operations]),
            changeovers=changeover_rules(self._reporter, self._park, instance, families),
            calendars=calendars.machines,
            reasons=calendars.reasons,
            suppliers=tuple(number for number, name in enumerate(instance.machines) if self._park.is_supplier(name)),
            descriptions=descriptions if any(descriptions) else (),
            objectives=objectives,
            spec=spec,
        )

    def _require_within_limits(self) -> None:
        """Count by product, before any order is expanded into its operations or any group into its machines."""
        uses: Counter[str] = Counter()
        first_lines: dict[str, int | None] = {}
        for routing, orders in Counter(job.routing for job in self._jobs).items():
            for operation in self._spec.routings[routing].values():
                for option in operation.options:
                    uses[option.machine] += orders
                    first_lines.setdefault(option.machine, option.line)
        options = sum(
            count * len(self._park.members(name, "routings", first_lines[name])) for name, count in uses.items()
        )
        for what, count, limit in (
            ("machines", len(self._park.machines), limits.MACHINES),
            ("operations", sum(len(job.route) for job in self._jobs), limits.OPERATIONS),
            ("options", options, limits.OPTIONS),
        ):
            if count > limit:
                raise self._spec.error("routings", limits.too_many(what, limit))

    def _options(self, order: OrderSpec, operation: OperationSpec) -> _Options:
        """An operation's options for one order. With equal needs, a machine's own row counts before its group's."""
        options: dict[tuple[str, tuple[str, ...], tuple[str, ...]], _BuiltOption] = {}
        for option in operation.options:
            if not self._staff.knows_needs_of(option):
                option = option._replace(needs=(), setup_needs=())
            for machine in self._park.members(option.machine, "routings", option.line):
                row = self._park.machines[machine]
                key = (machine, option.needs, option.setup_needs)
                if option.machine in (machine, row.name) or key not in options:
                    time = processing_time(self._spec, option, row, order.quantity)
                    offer = Option(machine, time, self._cost(order, option, machine, time))
                    options[key] = _BuiltOption(offer, OptionNeeds(option, setup_time(self._spec, option, row)))
        if operation.options and not options:  # its machines are out of service, or were rejected as unknown
            self._reject_stranded(order, operation)
            stand_in = next(iter(self._park.machines))
            return [_BuiltOption(Option(stand_in, 0, 0), OptionNeeds(OptionSpec(stand_in), 0))]
        return list(options.values())

    def _reject_stranded(self, order: OrderSpec, operation: OperationSpec) -> None:
        names = [option.machine for option in operation.options]
        if all(map(self._park.is_out_of_service, names)):
            cause = f"{order.name} needs {' or '.join(names)}, which is out of service"
            advice = "if that is only for a while, give the dates in a table of downtime instead"
            self._reporter.reject("routings", cause, operation.line, column="machine", advice=advice)

    def _cost(self, order: OrderSpec, option: OptionSpec, machine: str, time: Number) -> Number:
        if option.has_cost:
            return (option.cost or 0) + order.quantity * (option.cost_per_piece or 0)
        if not self._park.has_rates:
            if self._has_own_costs:
                cause = "the cost is missing"
                self._reporter.reject("routings", cause, option.line, column="cost", advice="expected a number")
            return 0
        if self._park.machines[machine].rate is None:
            self._machines_without_rate[machine] = None
        return self._park.price(machine, time)

    def _plain_instance(self, name: str, routings: _Routings) -> Instance:
        """The jobs and their options, in ticks that are fine enough for all else in the spec."""
        spec = self._spec
        costs = changeover_costs(spec, self._park)
        if self._staff.has_rates:
            costs.append(CENT)
        offers = {
            job: {label: [option.offer for option in options] for label, options in route.items()}
            for job, route in routings.items()
        }
        setup_decimals = Scale.fitting(option.needs.setup for option in _all_options(routings)).decimals
        try:
            instance = build_instance(
                name,
                offers,
                machines=list(self._park.machines),
                has_costs=self._has_own_costs or self._park.has_rates or bool(costs),
                time_unit=spec.time_unit,
                cost_unit=spec.cost_unit,
                decimals=(max(self._time_decimals(), setup_decimals), Scale.fitting(costs).decimals),
            )
        except InputError as error:
            raise spec.error("routings", error.cause) from None
        return replace(instance, start=spec.start)

    def _time_decimals(self) -> int:
        """How many decimals the times need that are not an operation's own."""
        spec = self._spec
        times: set[Number | None] = {operation.wait for operation in self._operations}
        times.update(moment for job in self._jobs for moment in (job.order.release, job.order.due))
        times.update(rule.time for rule in spec.changeovers)
        times.update(moment for closure in spec.downtime for moment in (closure.begin, closure.end))
        decimals = max((decimals_of(time or 0) for time in times), default=0)
        return max(decimals, _shift_decimals(spec))

    def _drop_unfitting_options(self, instance: Instance, calendars: Sequence[Calendar], routings: _Routings) -> bool:
        """Take from each unbroken operation the machines that it never fits, and say whether there were any."""
        clock = instance.time_scale
        stretches = {
            name: calendar.longest_stretch for name, calendar in zip(instance.machines, calendars, strict=True)
        }
        has_dropped = False
        for (job, label), operation in zip(instance.operations, self._operations, strict=True):
            if not operation.unbroken:
                continue
            options = routings[job][label]
            offers = (option.offer for option in options)
            unfit = {name: time for name, time, _ in offers if clock.ticks(time) > stretches[name]}
            if not unfit:
                continue
            machine, time = next(iter(unfit.items()))
            cause = (
                f"operation {label} of {job} is unbroken and takes {time} {clock.unit} on {machine}, "
                f"which is never open for more than {clock.text(stretches[machine])} at a stretch"
            )
            if len(unfit) == len(options):
                is_excused = any(self._reporter.is_faulty("routings", option.line) for option in operation.options)
                self._reporter.reject("routings", cause, operation.line, column="unbroken", is_excused=is_excused)
                continue
            if not has_dropped:
                self._reporter.warn("routings", f"{cause}; it, and any like it, will run elsewhere", operation.line)
            has_dropped = True
            routings[job][label] = [option for option in options if option.offer.machine not in unfit]
        return has_dropped


def _all_options(routings: _Routings) -> Iterator[_BuiltOption]:
    """The options of all operations, in the order of an instance's."""
    return (option for route in routings.values() for options in route.values() for option in options)


def _shift_decimals(spec: ShopSpec) -> int:
    """How many decimals make a day, and each shift's begin and end, whole numbers of ticks from the start."""
    if not spec.start or not spec.shifts:
        return 0
    since_midnight = spec.start.hour * 3600 + spec.start.minute * 60 + spec.start.second
    seconds = {edge - since_midnight for shift in spec.shifts for edge in (shift.begin, shift.end)} | {DAY}
    times = [Fraction(amount, UNIT_SECONDS[spec.time_unit]) for amount in seconds]
    for decimals in range(_MOST_SHIFT_DECIMALS):
        if all((time * 10**decimals).denominator == 1 for time in times):
            return decimals
    return _MOST_SHIFT_DECIMALS
