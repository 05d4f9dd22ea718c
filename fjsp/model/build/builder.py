"""From a shop's records to an instance. Every mistake is named with the table and the line that it is in."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import filterfalse, pairwise

import numpy as np

from fjsp.errors import InputError
from fjsp.messages import listing, quoted, unknown
from fjsp.model import limits
from fjsp.model.build.machine_park import MachinePark
from fjsp.model.dates import DAY, HORIZON, UNIT_SECONDS, on_date_grain
from fjsp.model.instance import Instance, build_instance
from fjsp.model.objectives import default_pair
from fjsp.model.orders import NEVER, Orders
from fjsp.model.precedence import cycle_in
from fjsp.model.scale import MAX_TICKS, Number, Scale, decimals_of
from fjsp.model.specs import OperationSpec, OptionSpec, OrderSpec, ShopSpec


def build_shop(name: str, records: ShopSpec, warn: Callable[[Exception], None] = lambda _: None) -> Instance:
    return _Builder(records, warn).instance(name)


class _Builder:
    def __init__(self, records: ShopSpec, warn: Callable[[Exception], None]) -> None:
        self._records, self._warn = records, warn
        self._plant = MachinePark(records, warn)
        self._orders = records.orders or [OrderSpec(product) for product in records.routings]
        self._routes = [self._route(order) for order in self._orders]
        self._steps = [step for route in self._routes for step in route.values()]
        self._has_own_costs = any(
            option.cost is not None or option.cost_per_piece is not None
            for step in self._steps
            for option in step.options
        )
        self._unpriced: dict[str, None] = {}

    def instance(self, name: str) -> Instance:
        records, plant = self._records, self._plant
        self._require_within_limits()
        routings = {
            order.name: {label: self._options(order, step) for label, step in route.items()}
            for order, route in zip(self._orders, self._routes, strict=True)
        }
        if self._unpriced:
            self._warn(records.error("machines", f"with no rate, work costs nothing on {listing(self._unpriced)}"))
        instance = self._with_options(name, routings)
        calendars = plant.calendars(instance)
        if calendars and self._drop_unfitting(replace(instance, calendars=calendars), routings):
            instance = self._with_options(name, routings)
        orders = self._order_arrays(instance.time_scale)
        products = [
            order.product or order.name for order, route in zip(self._orders, self._routes, strict=True) for _ in route
        ]
        families = [step.family or product for step, product in zip(self._steps, products, strict=True)]
        is_dated = orders.has_due and not records.is_flat
        descriptions = tuple(step.description for step in self._steps)
        instance = replace(
            instance,
            orders=orders,
            job_arcs=self._arcs(),
            wait=np.array([instance.time_scale.ticks(step.wait) if step.wait else 0 for step in self._steps]),
            unbroken=np.array([step.unbroken for step in self._steps]),
            changeovers=plant.changeovers(instance, families),
            calendars=calendars,
            descriptions=descriptions if any(descriptions) else (),
            objectives=records.objectives or (default_pair("tardiness", instance.has_costs) if is_dated else ()),
            spec=records,
        )
        self._require_horizon(instance)
        return instance

    def _route(self, order: OrderSpec) -> Mapping[str, OperationSpec]:
        product = order.product or order.name
        if product not in self._records.routings:
            raise self._records.error("orders", unknown("product", product, self._records.routings, 8), order.line)
        return self._records.routings[product]

    def _require_within_limits(self) -> None:
        uses = Counter(option.machine for step in self._steps for option in step.options)
        lines = {option.machine: option.line for step in reversed(self._steps) for option in step.options}
        options = sum(count * len(self._plant.members(name, "routings", lines[name])) for name, count in uses.items())
        sizes = {
            "machines": (len(self._plant.machines), limits.MACHINES),
            "operations": (len(self._steps), limits.OPERATIONS),
            "options": (options, limits.OPTIONS),
        }
        for what, (count, limit) in sizes.items():
            if count > limit:
                raise self._records.error("routings", limits.too_many(what, limit))

    def _options(self, order: OrderSpec, step: OperationSpec) -> dict[str, tuple[Number, Number]]:
        """By machine. Of a machine's own row and its group's, its own counts."""
        options: dict[str, tuple[Number, Number]] = {}
        for option in step.options:
            time = option.time + option.setup + order.quantity * option.time_per_piece
            time = on_date_grain(time, self._records.time_unit) if self._records.start else time
            for machine in self._plant.members(option.machine, "routings", option.line):
                if machine == option.machine or machine not in options:
                    options[machine] = (time, self._cost(order, option, machine, time))
        return options

    def _cost(self, order: OrderSpec, option: OptionSpec, machine: str, time: Number) -> Number:
        if option.cost is not None or option.cost_per_piece is not None:
            return (option.cost or 0) + order.quantity * (option.cost_per_piece or 0)
        if self._has_own_costs and not self._plant.has_rates:
            raise self._records.error("routings", "the cost is missing; expected a number", option.line)
        if self._plant.has_rates and self._plant.machines[machine].rate is None:
            self._unpriced[machine] = None
        return self._plant.price(machine, time)

    def _with_options(
        self, name: str, routings: Mapping[str, Mapping[str, Mapping[str, tuple[Number, Number]]]]
    ) -> Instance:
        records, costs = self._records, list(self._plant.changeover_costs())
        try:
            instance = build_instance(
                name,
                routings,
                machines=list(self._plant.machines),
                has_costs=self._has_own_costs or self._plant.has_rates or bool(costs),
                time_unit=records.time_unit,
                cost_unit=records.cost_unit,
                decimals=(self._time_decimals(), Scale.fitting(costs).decimals),
            )
        except InputError as error:
            raise records.error("routings", error.cause) from None
        return replace(instance, start=records.start)

    def _time_decimals(self) -> int:
        """As many as any time but an operation's own needs."""
        records = self._records
        times: list[Number | None] = [step.wait for step in self._steps]
        times += [moment for order in self._orders for moment in (order.release, order.due)]
        times += [rule.time for rule in records.changeovers]
        times += [moment for closure in records.downtime for moment in (closure.begin, closure.end)]
        decimals = max(decimals_of(time or 0) for time in set(times))
        if records.start and records.shifts:
            since_midnight = records.start.hour * 3600 + records.start.minute * 60 + records.start.second
            edges = {edge - since_midnight for shift in records.shifts for edge in (shift.begin, shift.end)} | {DAY}
            in_units = [Fraction(seconds, UNIT_SECONDS[records.time_unit]) for seconds in edges]
            while decimals < 9 and any((each * 10**decimals).denominator > 1 for each in in_units):
                decimals += 1
        return decimals

    def _drop_unfitting(
        self, instance: Instance, routings: Mapping[str, Mapping[str, dict[str, tuple[Number, Number]]]]
    ) -> bool:
        """Take from each unbroken operation the machines that it never fits, and say whether there were any."""
        clock, dropped = instance.time_scale, False
        longest = {name: each.longest_stretch for name, each in zip(instance.machines, instance.calendars, strict=True)}
        for (job, label), step in zip(instance.operations, self._steps, strict=True):
            options = routings[job][label]
            unfit = [name for name, (time, _) in options.items() if step.unbroken and clock.ticks(time) > longest[name]]
            if not unfit:
                continue
            time, stretch = options[unfit[0]][0], clock.text(longest[unfit[0]])
            fault = f"takes {time} {clock.unit} on {unfit[0]}, which is never open for more than {stretch} at a stretch"
            error = self._records.error(
                "routings", f"operation {label} of {job} is unbroken and {fault}", step.options[0].line
            )
            if len(unfit) == len(options):
                raise error
            if not dropped:
                self._warn(
                    InputError(f"{error.cause}; it, and any like it, will run elsewhere", error.path, error.line)
                )
            dropped = True
            for name in unfit:
                del options[name]
        return dropped

    def _order_arrays(self, clock: Scale) -> Orders:
        orders, records = self._orders, self._records
        numbers = {order.name: number for number, order in enumerate(orders)}
        for order in orders:
            for name in filterfalse(numbers.__contains__, order.after):
                raise records.error("orders", f"after: {unknown('order', name, numbers, 8)}", order.line)
            if records.start and (order.release or 0) * UNIT_SECONDS[clock.unit] > HORIZON:
                raise records.error("orders", "the release is too late: a plan's horizon is ten years", order.line)
            if max(abs(clock.ticks(order.due or 0)), clock.ticks(order.release or 0)) >= MAX_TICKS:
                raise records.error("orders", "the release or due date needs more than 15 digits", order.line)
        if cycle := cycle_in((name, order.name) for order in orders for name in order.after):
            raise records.error("orders", f"the orders form a cycle: {_ring(cycle)}", orders[numbers[cycle[0]]].line)
        weights = Scale.fitting(order.weight for order in orders)
        has_lots = any(order.quantity != 1 for order in orders)
        return Orders(
            release=np.array([max(0, clock.ticks(order.release or 0)) for order in orders]),
            due=np.array([NEVER if order.due is None else clock.ticks(order.due) for order in orders]),
            weight=np.array([min(weights.ticks(order.weight), MAX_TICKS) for order in orders]),
            weight_decimals=weights.decimals,
            after=tuple(
                (numbers[name], numbers[order.name]) for order in orders for name in dict.fromkeys(order.after)
            ),
            products=tuple(order.product for order in orders) if any(order.product for order in orders) else (),
            quantities=tuple(str(order.quantity) for order in orders) if has_lots else (),
        )

    def _arcs(self) -> tuple[tuple[int, int], ...] | None:
        """The arcs within jobs, or None if each job is a chain."""
        if all(step.after is None for step in self._steps):
            return None
        by_product: dict[str, list[tuple[int, int]]] = {}
        arcs: list[tuple[int, int]] = []
        first, are_chains = 0, True
        for order, route in zip(self._orders, self._routes, strict=True):
            product = order.product or order.name
            if product not in by_product:
                by_product[product] = self._route_arcs(product, route)
                are_chains &= by_product[product] == list(pairwise(range(len(route))))
            arcs += [(first + before, first + after) for before, after in by_product[product]]
            first += len(route)
            if len(arcs) > limits.ARCS:
                raise self._records.error("routings", limits.too_many("precedences", limits.ARCS))
        return None if are_chains else tuple(arcs)

    def _route_arcs(self, product: str, route: Mapping[str, OperationSpec]) -> list[tuple[int, int]]:
        labels, arcs = list(route), []
        numbers = {label: number for number, label in enumerate(labels)}
        for number, step in enumerate(route.values()):
            for label in labels[:number][-1:] if step.after is None else dict.fromkeys(step.after):
                if label not in numbers:
                    cause = f"after: {product} has an {unknown('operation', label, labels, 8)}"
                    raise self._records.error("routings", cause, step.options[0].line)
                arcs.append((numbers[label], number))
        if cycle := [labels[number] for number in cycle_in(arcs)]:
            blamed = next(route[label] for label in cycle if route[label].after)
            cause = f"the operations of {product} form a cycle: {_ring(cycle)}"
            raise self._records.error("routings", cause, blamed.options[0].line)
        return arcs

    def _require_horizon(self, instance: Instance) -> None:
        """No plan may need more than 15 digits, and a dated shop's operations must each fit into the horizon."""
        records, orders = self._records, instance.orders
        if not instance.parts:
            return
        if (
            sum(len(instance.last_of[before]) * len(instance.first_of[after]) for before, after in orders.after)
            > limits.ARCS
        ):
            raise records.error("orders", limits.too_many("precedences", limits.ARCS))
        rules = [
            each for rules in (instance.changeovers.rules if instance.changeovers else ()) for each in rules.values()
        ]
        changing, charge = (max((each[part] for each in rules), default=0) for part in (0, 1))
        shares = [
            each.spans.weekly / each.week if each.shifts else 1
            for each in map(instance.calendar_of, range(len(instance.machines)))
        ]
        on_clock = (instance.option_time + float(changing)) / np.array(shares)[instance.option_machine]
        longest = np.maximum.reduceat(on_clock, instance.first_option[:-1]) + instance.wait
        if instance.dates and longest.max() * float(instance.dates.tick_seconds) > HORIZON:
            cause = f"{instance.describe(int(longest.argmax()))} would take more than ten years, a plan's horizon"
            raise records.error("routings", cause, self._steps[longest.argmax()].options[0].line)
        closed = max((end for each in instance.calendars for _, end in each.closures), default=0)
        span = longest.sum() + max(closed, orders.release.max()) + max(0, -orders.due.min())
        weight = orders.weight[orders.due < NEVER].sum(dtype=float)
        if max(span * max(1, weight), charge * len(longest)) >= MAX_TICKS / 2:
            raise records.error(
                "routings", "a plan's values could need more than 15 digits; round the times or the weights"
            )


def _ring(names: Sequence[str]) -> str:
    shown: Iterable[str] = map(quoted, names if len(names) < 30 else [*names[:20], "...", names[-1]])
    return " before ".join(shown)
