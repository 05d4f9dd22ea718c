"""The one declaration of each of a shop's tables and columns.

The vocabulary of headings, the schemas, the parsers, both table writers, the advice and the notes of the example
workbook all follow from these. Terms that several columns share are in text/vocabulary.toml, and the words that
only point to a column are in text/cues.toml.

A column needs no more code in this package, unless it names other rows or is of a new `CellKind`.
"""

from decimal import Decimal

from fjsp.formats.declaration import CellKind, ColumnDeclaration, TableDeclaration
from fjsp.model import features
from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.scale import Integers, Number
from fjsp.model.specs import ChangeoverSpec, ClosureSpec, MachineSpec, OrderSpec, ResourceSpec, ShiftSpec


def _times(shop: Instance, ticks: Integers) -> list[Number | None]:
    return [None if time == NEVER else shop.time_scale.number(time) for time in ticks.tolist()]


def _weights(shop: Instance) -> list[Number]:
    return [Decimal(weight).scaleb(-shop.orders.weight_decimals) for weight in shop.orders.weight.tolist()]


def _predecessor_labels(shop: Instance) -> list[list[str]]:
    predecessors: list[list[str]] = [[] for _ in shop.operations]
    for predecessor, successor in shop.job_arcs or ():
        _, label = shop.operations[predecessor]
        predecessors[successor].append(label)
    return predecessors


# These may stand on an option or on a machine.
_SPEED = ColumnDeclaration("speed", CellKind.SPEED, field="speed", is_cued=True, heading="speed (pieces/h)")
_EFFICIENCY = ColumnDeclaration(
    "efficiency", CellKind.EFFICIENCY, field="efficiency", is_cued=True, constraint="an efficiency"
)
_STATUS = ColumnDeclaration(
    "status", CellKind.STATUS, meanings=("status", "active", "inactive"), is_cued=True, is_written=False
)

# Other ways to give working hours than by days, from and to. The shifts and the machines may have them.
_HOURS_COLUMNS = (
    ColumnDeclaration("hours", CellKind.HOURS, is_cued=True, is_written=False),
    ColumnDeclaration("weekday", CellKind.FLAG, is_cued=True, is_written=False),  # a column for each
    ColumnDeclaration("break", CellKind.HOURS, is_cued=True, is_written=False),
    ColumnDeclaration("break start", CellKind.TIME_OF_DAY, is_cued=True, is_written=False),
    ColumnDeclaration("break end", CellKind.TIME_OF_DAY, is_cued=True, is_written=False),
)
_DATE = ColumnDeclaration("date", CellKind.DATE, is_cued=True, is_written=False)

# The columns of the routings that fill the numbers of an `OptionSpec`. They may differ from machine to machine.
OPTION_COLUMNS = (
    # Beside a quantity, a bare "time" is ambiguous. It adds to the time per lot, and is written as that.
    ColumnDeclaration("time", CellKind.PROCESSING_TIME, field="time", is_written=False),
    ColumnDeclaration(
        "time per lot",
        CellKind.PROCESSING_TIME,
        field="time",
        terms="lot time, batch time, fixed time, loszeit",
    ),
    ColumnDeclaration(
        "setup",
        CellKind.DURATION,
        field="setup",
        terms=(
            "setup, setup time, setup duration, changeover, changeover time, initial setup, rustzeit, rusten, "
            "preparacion, tiempo preparacion, reglage, temps reglage, preparation time, preparacao, "
            "attrezzaggio, 准备时间, 调机时间, 段取時間, 段取り時間, наладка"
        ),
        constraint="a setup",
        note="Time that the lot takes whatever its quantity. Keep the unit in the heading: min, h or s.",
    ),
    ColumnDeclaration(
        "time per piece",
        CellKind.PROCESSING_TIME,
        field="time_per_piece",
        terms=(
            "piece time, unit time, stuckzeit, einzelzeit, tiempo unitario, temps unitaire, tempo unitario, "
            "单件工时, 单件时间"
        ),
        constraint="a time per piece",
        note="An operation takes its setup plus this times the order's quantity.",
    ),
    ColumnDeclaration("cost", CellKind.MONEY, field="cost", feature=features.COSTS),
    ColumnDeclaration(
        "cost per piece",
        CellKind.MONEY,
        field="cost_per_piece",
        terms="unit cost, piece cost, stuckkosten",
        constraint="a cost per piece",
    ),
    _SPEED,
    _EFFICIENCY,
)

# The columns of the routings that fill an `OptionSpec`'s lists of needs. Their headings are in text/cues.toml.
NEED_COLUMNS = (
    ColumnDeclaration(
        "needs",
        CellKind.NAME_LIST,
        field="needs",
        is_cued=True,
        note="People or tools, or their skills, that it holds from its start to its end, as Welding;Fixture A.",
    ),
    ColumnDeclaration(
        "setup needs",
        CellKind.NAME_LIST,
        field="setup_needs",
        is_cued=True,
        note="People or tools, or their skills, that it holds only for its setup. The machine then runs by itself.",
    ),
)

# The columns of the routings that fill an `OperationSpec`. The rows of one operation must agree on them.
OPERATION_COLUMNS = (
    ColumnDeclaration(
        "family",
        CellKind.FAMILY,
        field="family",
        terms=(
            "family, initial family, start family, starting family, current family, setup family, "
            "product family, setup group, familie, rustfamilie, familia, famille, famiglia, 产品族"
        ),
        note="What the machine must be set up for: a material, a colour, a tool. Empty means the product.",
    ),
    ColumnDeclaration(
        "wait",
        CellKind.DURATION,
        field="wait",
        terms=(
            "wait, wait time, waiting, waiting time, wait after, lag, lag time, delay, cooling time, "
            "drying time, curing time, transport time, transfer time, move time, travel time, post op time, "
            "wartezeit, liegezeit, transportzeit, espera, tiempo espera, attente, temps attente, attesa, "
            "等待时间, 待ち時間"
        ),
        constraint="a wait",
        note="Cooling, drying or transport after the operation. It passes on the clock, and holds no machine.",
        feature=features.WAITS,
        from_instance=lambda shop: _times(shop, shop.wait),
    ),
    ColumnDeclaration(
        "after",
        CellKind.NAME_LIST,
        field="after",
        terms=(
            "after, predecessor, preceded by, blocked by, blocked by operation, depends on, dependency, "
            "dependencies, follows, previous operation, after operation, after order, predecessor operation, "
            "vorganger, nach, predecesor, predecesora, despues, apres, predecesseur, predecessore, dopo, "
            "紧前工序, 前置工序, 先行工程"
        ),
        constraint="a precedence",
        note="Empty: it follows the step before. Otherwise the steps that it follows, as 20;30, or - for none.",
        feature=features.FORKS,
        from_instance=_predecessor_labels,
    ),
    ColumnDeclaration(
        "unbroken",
        CellKind.FLAG,
        field="unbroken",
        terms=(
            "unbroken, uninterrupted, uninterruptible, non interruptible, non preemptive, continuous, "
            "ununterbrochen, ohne unterbrechung, ininterrumpido, ininterrompu, ininterrotto"
        ),
        constraint="a ban on pauses",
        note="yes, if it may not pause for a break or a night, like a furnace charge.",
        feature=features.UNBROKEN,
        from_instance=lambda shop: shop.unbroken.tolist(),
    ),
    ColumnDeclaration(
        "description",
        CellKind.TEXT,
        field="description",
        terms=(
            "description, operation description, op description, step description, task description, desc, "
            "short text, beschreibung, bezeichnung, kurztext, descripcion, designation, libelle, descricao, "
            "descrizione, 描述, 说明, 説明, 설명, описание"
        ),
        note="Any text. It is shown on the dispatch lists.",
        feature=features.DESCRIPTIONS,
        from_instance=lambda shop: shop.descriptions,
    ),
)

# The columns that say which option a row of the routings is about.
ROUTING_KEY_COLUMNS = (
    ColumnDeclaration(
        "job",
        CellKind.NAME,
        meanings=("product", "job", "order"),
        heading="product",
        note=(
            "What is made. A row is a machine, or a group, that can do one of its operations. Only this sheet is "
            "needed."
        ),
    ),
    ColumnDeclaration(
        "operation",
        CellKind.LABEL,
        meanings=("operation", "sequence"),
        note=(
            "The step. Numbers run in their order, and names in the order listed. Repeat it for each machine "
            "that can do it."
        ),
    ),
    ColumnDeclaration(
        "machine",
        CellKind.NAME,
        field="machine",
        meanings=("machine", "group"),
        note=(
            "A machine or a group from the sheet machines. For a cost other than its rate times the time, add a "
            "column cost."
        ),
    ),
)

ROUTINGS = TableDeclaration(
    "routings",
    terms=("routing, route, operation, arbeitsplan, arbeitsplane, gamme, ruta, roteiro, cicli, 工艺路线, 工序, 工程"),
    columns=(*ROUTING_KEY_COLUMNS, *OPTION_COLUMNS, *OPERATION_COLUMNS, *NEED_COLUMNS),
    required=(("job",), ("machine",), ("time", "time per lot", "time per piece", "speed")),
)

# The columns of the orders that a flat export may have in its routings instead, repeated on each row of a job.
JOB_COLUMNS = (
    ColumnDeclaration(
        "quantity",
        CellKind.COUNT,
        field="quantity",
        terms=(
            "quantity, qty, order quantity, order qty, lot size, batch size, piece count, pieces, pcs, units, "
            "amount, count, demand, volume, qty manufacture, quantity produce, menge, stuckzahl, anzahl, "
            "stuck, losgrosse, auftragsmenge, cantidad, unidades, piezas, quantite, qte, quantidade, quantita, "
            "数量, 批量, 수량, количество"
        ),
        constraint="a quantity",
        note="How many pieces. Empty means 1.",
        feature=features.QUANTITIES,
    ),
    ColumnDeclaration(
        "release",
        CellKind.BEGINNING,
        field="release",
        terms=(
            "release, release date, release time, released, ready, ready date, ready time, arrival, "
            "arrival date, arrival time, earliest start, earliest start date, earliest, available from, "
            "not before, freigabe, freigabedatum, fruhester start, liberacion, fecha liberacion, lanzamiento, "
            "lancement, date lancement, disponibilite, liberacao, rilascio, 释放时间, 到达时间, 投料日期, "
            "着手可能日"
        ),
        constraint="a release date",
        note="Nothing of the order starts before this. A date alone means the start of that day.",
        feature=features.RELEASES,
        from_instance=lambda shop: _times(shop, shop.orders.release),
    ),
    ColumnDeclaration(
        "due",
        CellKind.END,
        field="due",
        terms=(
            "due, due date, due time, deadline, delivery date, delivery, due by, date due, promised date, "
            "promise date, need date, need by, liefertermin, termin, falligkeit, fallig, lieferdatum, "
            "fecha entrega, entrega, fecha limite, vencimiento, echeance, date livraison, date echeance, "
            "date limite, prazo, data entrega, scadenza, consegna, data consegna, 交期, 交货期, 交付日期, "
            "截止日期, 納期, 납기, срок"
        ),
        constraint="a due date",
        note="When it should be complete. A date alone means the end of that day. Empty means no due date.",
        feature=features.DUE_DATES,
        from_instance=lambda shop: _times(shop, shop.orders.due),
    ),
    ColumnDeclaration(
        "weight",
        CellKind.COUNT,
        field="weight",
        terms=(
            "weight, tardiness weight, lateness weight, penalty, importance, gewicht, gewichtung, peso, poids, "
            "权重, 重み"
        ),
        constraint="a weight",
        note="How much its lateness counts against that of others. Empty means 1.",
        feature=features.DUE_DATES,
        from_instance=_weights,
    ),
    # It gives the weight, where no column does.
    ColumnDeclaration("priority", CellKind.PRIORITY, is_cued=True, is_written=False, constraint="a priority"),
)

ORDERS = TableDeclaration(
    "orders",
    terms=(
        "order, job, work order, production order, manufacturing order, demand, auftrag, auftrage, "
        "commande, ordres, pedido, ordenes, ordens, ordini, commesse, 订单, 工单, 注文"
    ),
    columns=(
        ColumnDeclaration(
            "order",
            CellKind.NAME,
            field="name",
            meanings=("job", "order", "name"),
            note="A name of its own for each order. Without this sheet, each product is made once.",
        ),
        ColumnDeclaration(
            "product",
            CellKind.NAME,
            field="product",
            note="A product from the sheet routings.",
            feature=features.PRODUCTS,
        ),
        *JOB_COLUMNS,
        ColumnDeclaration(
            "after",
            CellKind.NAME_LIST,
            field="after",
            note="Orders that must be complete before it starts, as WO-101;WO-102: the parts of an assembly.",
            feature=features.ORDER_PRECEDENCES,
        ),
        ColumnDeclaration("family", CellKind.FAMILY, field="family", is_cued=True),
        ColumnDeclaration("routing", CellKind.NAME, field="routing", is_cued=True),
        _STATUS,
    ),
    required=(("order", "product"),),
    spec=OrderSpec,
)

MACHINES = TableDeclaration(
    "machines",
    terms=(
        "machine, resource, work center, work centre, workstation, maschinen, arbeitsplatze, ressource, "
        "maquina, recurso, macchine, 设备, 机器, 設備, 機械"
    ),
    columns=(
        ColumnDeclaration(
            "machine",
            CellKind.NAME,
            field="name",
            meanings=("machine", "name"),
            note="Every machine, once.",
        ),
        ColumnDeclaration(
            "group",
            CellKind.NAME,
            field="group",
            terms=(
                "group, machine group, resource group, machine type, workstation type, machine class, owner, pool, "
                "gruppe, maschinengruppe, grupo, groupe, gruppo, 设备组"
            ),
            note="A name for machines that are alike. Other sheets may use it in place of each of them.",
        ),
        ColumnDeclaration(
            "rate",
            CellKind.RATE,
            field="rate",
            terms=(
                "rate, hourly rate, hour rate, machine rate, hourly cost, hourly, stundensatz, "
                "maschinenstundensatz, satz, tarifa, tarifa horaria, taux, taux horaire, tariffa, costo orario, "
                "费率, レート"
            ),
            meanings=("rate", "cost"),
            constraint="a rate",
            note="Money for an hour of work or of changeover.",
        ),
        ColumnDeclaration(
            "calendar",
            CellKind.CALENDAR,
            field="calendar",
            terms=(
                "calendar, shift, shift pattern, shift calendar, shift model, working time, kalender, "
                "schichtmodell, schicht, calendario, turno, calendrier, horaire, 日历, 班次, カレンダー"
            ),
            constraint="a calendar or capacity",
            note="A calendar from the sheet shifts. Empty means always open.",
        ),
        ColumnDeclaration(
            "family",
            CellKind.FAMILY,
            field="family",
            meanings=("family", "setup"),
            note="What it is set up for at the start. Empty means that its first operation needs no changeover.",
        ),
        ColumnDeclaration(
            "count",
            CellKind.COUNT,
            field="copies",
            meanings=("count", "quantity"),
            is_cued=True,
            feature=features.SUPPLIERS,
        ),
        _EFFICIENCY,
        _SPEED,
        _STATUS,
        ColumnDeclaration("days", CellKind.WEEKDAYS, is_cued=True, is_written=False),
        ColumnDeclaration("from", CellKind.TIME_OF_DAY, meanings=("start",), is_cued=True, is_written=False),
        ColumnDeclaration("to", CellKind.TIME_OF_DAY, meanings=("end",), is_cued=True, is_written=False),
        *_HOURS_COLUMNS,
    ),
    required=(("machine",),),
    spec=MachineSpec,
)

RESOURCES = TableDeclaration(
    "resources",
    terms="",  # that name may mean the machines, so shop/resource_tables.py looks at what a table holds
    columns=(
        ColumnDeclaration(
            "resource",
            CellKind.NAME,
            field="name",
            meanings=("resource", "name", "machine"),
            is_cued=True,
            note="A person, a post or a tool. The routings name it, or one of its skills, under needs or setup needs.",
        ),
        ColumnDeclaration(
            "group",
            CellKind.NAME_LIST,
            field="groups",
            note="Its skills, as Turning;Milling. Any resource that has a skill can meet a need of it.",
        ),
        ColumnDeclaration(
            "count",
            CellKind.COUNT,
            field="copies",
            meanings=("count", "quantity"),
            is_cued=True,
            note="How many there are. Empty means 1.",
        ),
        ColumnDeclaration(
            "calendar",
            CellKind.CALENDAR,
            field="calendar",
            note="A calendar from the sheet shifts. Empty means always there. For a holiday, name it in downtime.",
        ),
        ColumnDeclaration(
            "rate",
            CellKind.RATE,
            field="rate",
            meanings=("rate", "cost"),
            note="Money for an hour of its work.",
        ),
        # In a matrix of skills, each has a column that is headed by its name.
        ColumnDeclaration("skill", CellKind.FLAG, is_cued=True, is_written=False),
    ),
    required=(("resource",),),
    spec=ResourceSpec,
    features=(features.RESOURCES,),
)

CHANGEOVERS = TableDeclaration(
    "changeovers",
    terms=(
        "changeover, changeover time, changeover matrix, setup, setup time, setup matrix, rustzeiten, "
        "rusten, rustmatrix, reglage, changement, cambio, troca, attrezzaggi, 换型, 段取り"
    ),
    columns=(
        ColumnDeclaration(
            "machine",
            CellKind.NAME,
            field="machine",
            meanings=("machine", "group"),
            note="A machine, a group, or empty for all. The most specific row counts.",
        ),
        ColumnDeclaration(
            "from",
            CellKind.LABEL,
            field="before",
            meanings=("start",),
            note="The family of the operation before, or * for any.",
        ),
        ColumnDeclaration(
            "to",
            CellKind.LABEL,
            field="after",
            meanings=("end",),
            note=(
                "The family of the next operation, or * for any. The same family twice needs no changeover unless it "
                "is listed."
            ),
        ),
        ColumnDeclaration(
            "time",
            CellKind.DURATION,
            field="time",
            meanings=("time", "setup"),
            note="It takes the machine's open time, and may be done before the job arrives.",
        ),
        ColumnDeclaration(
            "cost",
            CellKind.MONEY,
            field="cost",
            note="For the whole changeover. Empty means the machine's rate times the time.",
        ),
    ),
    required=(("from",), ("to",), ("time",)),
    spec=ChangeoverSpec,
    features=(features.CHANGEOVERS,),
)

SHIFTS = TableDeclaration(
    "shifts",
    terms=(
        "shift, calendar, working hour, working time, opening hour, schichten, kalender, arbeitszeiten, "
        "horaire, equipe, calendrier, turno, calendario, turni, 班次, 日历, シフト"
    ),
    columns=(
        ColumnDeclaration(
            "calendar",
            CellKind.CALENDAR,
            field="calendar",
            meanings=("calendar", "name"),
            note="A name for these hours. Give it a row for each stretch of a day.",
        ),
        ColumnDeclaration(
            "days",
            CellKind.WEEKDAYS,
            field="days",
            terms=(
                "days, day, weekday, day week, days week, tage, wochentag, wochentage, dias, jours, giorni, 星期, 曜日"
            ),
            note="Such as Mon-Fri, Sat, or Mon,Wed,Fri.",
        ),
        ColumnDeclaration(
            "from",
            CellKind.TIME_OF_DAY,
            field="begin",
            meanings=("start",),
            note="A time of day. Work pauses outside these hours, and goes on when the machine opens again.",
        ),
        ColumnDeclaration(
            "to",
            CellKind.TIME_OF_DAY,
            field="end",
            meanings=("end",),
            note="If this is not after from, the shift ends on the next day.",
        ),
        # Some systems list breaks among the shifts, and mark them in this column.
        ColumnDeclaration("period", CellKind.NAME, terms="period, day period", is_written=False),
        ColumnDeclaration("machine", CellKind.NAME, meanings=("machine", "group"), is_cued=True, is_written=False),
        _DATE,
        _STATUS,
        *_HOURS_COLUMNS,
    ),
    required=(("from", "hours", "weekday"), ("to", "hours", "weekday")),
    usual=("calendar", "days"),
    spec=ShiftSpec,
    features=(features.CALENDARS,),
)

DOWNTIME = TableDeclaration(
    "downtime",
    terms=(
        "downtime, closure, holiday, outage, maintenance, stillstand, stillstande, ausfalle, "
        "ausfallzeiten, feiertage, arret, parada, fermi, 停机, 停止"
    ),
    columns=(
        ColumnDeclaration(
            "machine",
            CellKind.NAME,
            field="machine",
            meanings=("machine", "group"),
            note="A machine, a resource, a group of either, or empty for all, as for a holiday.",
        ),
        ColumnDeclaration(
            "from",
            CellKind.BEGINNING,
            field="begin",
            meanings=("start", "date"),
            note="A date alone means the start of that day.",
        ),
        ColumnDeclaration(
            "to",
            CellKind.END,
            field="end",
            meanings=("end",),
            note="A date alone means the end of that day.",
        ),
        ColumnDeclaration(
            "reason",
            CellKind.TEXT,
            field="reason",
            terms="reason, downtime reason, cause, grund, ursache, motif, raison, motivo, causa, causale, 原因, 理由",
            meanings=("reason", "description"),
            note="Any text. It is shown on the chart and on the dispatch lists.",
            feature=features.REASONS,
        ),
        # Beside these, from and to are times of day.
        _DATE,
        ColumnDeclaration("end date", CellKind.DATE, is_cued=True, is_written=False),
        ColumnDeclaration("duration", CellKind.DURATION, meanings=("time",), is_cued=True, is_written=False),
    ),
    required=(("from",),),
    spec=ClosureSpec,
    features=(features.CALENDARS,),
)

SETTINGS = TableDeclaration(
    "settings",
    terms=(
        "setting, parameter, option, config, einstellungen, parametre, ajuste, configuracion, impostazioni, 设置, 設定"
    ),
    columns=(
        ColumnDeclaration(
            "setting",
            CellKind.NAME,
            terms="setting, parameter, key, option, einstellung, ajuste, parametro, parametre",
            meanings=("setting", "name"),
            note="start is when the plan begins; without it, the plan starts now. objectives is what to trade off.",
        ),
        ColumnDeclaration(
            "value",
            CellKind.TEXT,
            terms="value, wert, valor, valeur, valore",
            note="For objectives, one to four of tardiness, cost, makespan, total-workload and max-workload.",
        ),
    ),
    required=(("setting",), ("value",)),
    features=(features.START, features.DEFAULT_OBJECTIVES),
)

# In the order in which they are read and written.
SHOP_TABLES = (ROUTINGS, ORDERS, MACHINES, RESOURCES, CHANGEOVERS, SHIFTS, DOWNTIME, SETTINGS)
SHOP_COLUMNS = tuple(column for table in SHOP_TABLES for column in table.columns)
