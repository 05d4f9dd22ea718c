"""What a column's heading means."""

import re
import unicodedata
from typing import NamedTuple

from fjsp.formats.tables.units import SECONDS, currency, time_unit

# Within a role the order is that of trust: where a table has two such columns, the earlier one is used.
_SYNONYMS = {
    "job": "job, work order, production order, shop order, order, wo, part, product, item, workpiece, lot, batch, "
    "project, j, jj, ji, auftrag, teil, trabajo, pedido, orden, pieza, commande, piece, ordem, commessa",
    "operation": "operation, op, oper, step, operation step, process step, routing step, sequence, seq, op seq, "
    "operation sequence, operation order, task, stage, activity, process, o, oij, ojk, oijk, ojki, "
    "arbeitsgang, vorgang, schritt, operacion, paso, etape, operacao, etapa, operazione, fase",
    "machine": "machine, resource, work center, work centre, workstation, station, equipment, mach, mc, "
    "maschine, arbeitsplatz, ressource, maquina, recurso, macchina",
    "time": "time, duration, processing time, process time, proc time, run time, operation time, op time, "
    "machine time, machining time, cycle time, time per piece, time per unit, standard time, processing, dur, zeit, "
    "dauer, bearbeitungszeit, tiempo, duracion, temps, duree, tempo, duracao, durata",
    "cost": "cost, operation cost, op cost, processing cost, operating cost, operational cost, machine cost, "
    "total cost, price, kosten, preis, costo, coste, precio, cout, prix, custo",
    "start": "start, start time, begin, from, beginn, inicio, debut, inizio",
    "end": "end, end time, finish, finish time, completion, completion time, to, ende, fin, fim, fine",
}
_RANKS = {
    synonym.replace(" ", ""): (role, rank)
    for role, synonyms in _SYNONYMS.items()
    for rank, synonym in enumerate(synonyms.split(", "))
}
ROLES = tuple(_SYNONYMS)
_MEASURES = ("time", "cost", "start", "end")
_FILLER = {"id", "no", "nr", "num", "number", "name", "code", "index", "label", "in", "of"}

_UNMODELLED = {
    "a due date": r"due|deadline|delivery|tardiness|liefertermin|termin|entrega",
    "a release date": r"release|ready|arrival|earliest",
    "a setup": r"set ?ups?|change ?over|rustzeit",
    "a quantity": r"qty|quantity|quantities|pieces|pcs|units|amount|(?:batch|lot) ?size|menge|cantidad",
    "a priority": r"priority|prio|weight",
    "a precedence": r"predecessors?|successors?|precedences?|depends|after",
    "a delay": r"transport|transfer|travel|wait|waiting|queue|lag|delay",
    "a calendar or capacity": r"shifts?|calendar|downtime|availability|available|maintenance|capacity",
    "a second resource": r"operators?|workers?|tools?|tooling|fixtures?",
    "a rate": r"rate|hourly|per (?:h|hr|hour|min|minute)",
}
_UNMODELLED_PATTERNS = {what: re.compile(rf"\b(?:{pattern})\b") for what, pattern in _UNMODELLED.items()}
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_PER_TIME = re.compile(r"(?:/|\bper\b)\s*(?:h|hr|hour|std|min|minute|s|sec|day)\b", re.IGNORECASE)


class Heading(NamedTuple):
    text: str
    name: str  # the text without its unit
    unit: str
    role: str | None
    rank: int
    unmodelled: str | None  # such as "a due date"


def parse_heading(text: str) -> Heading:
    text = " ".join(text[:1000].split())
    bracketed = _BRACKETS.search(text)
    name, unit = _BRACKETS.sub("", text).strip(), bracketed[1].strip() if bracketed else ""
    role, rank = _role_of(name)
    stem, _, last = re.sub("[_/,]", " ", name).rpartition(" ")
    if not unit and (time_unit(last) or currency(last)) and _role_of(stem)[0] in _MEASURES:  # "time_min"
        name, unit, (role, rank) = stem.strip(), last, _role_of(stem)
    elif len(name) > 1 and time_unit(name) in SECONDS and name.casefold() not in ("min", "std"):  # "Minutes"
        unit, role, rank = name, "time", len(_RANKS)
    unmodelled = _unmodelled(text)
    if _PER_TIME.search(text) and role != "time":
        role, unmodelled = None, "a rate"
    elif unmodelled in ("a setup", "a delay") and words(unit)[:1] not in (["incl"], ["including"], ["with"]):
        role = None  # "Time (setup)"
    return Heading(text, name, unit, role, rank, None if role else unmodelled)


def words(text: str) -> list[str]:
    """Lower-case words without accents, from "Work centre", "work_centre" or "WorkCentre"."""
    plain = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    return re.findall(r"[^\W_]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", plain).casefold())


def _role_of(name: str) -> tuple[str | None, int]:
    parts = [word for word in words(name) if word not in _FILLER]
    key = "".join(parts)
    if key not in _RANKS and parts and len(parts[-1]) > 2:  # "jobs" and "jobid", but not "Machine S"
        key = re.sub("(?:s|id|no|nr|number|name)$", "", key)
    return _RANKS.get(key, (None, 0))


def _unmodelled(text: str) -> str | None:
    spaced = " ".join(words(text.casefold().replace("date", " date").replace("time", " time")) + words(text))
    return next((what for what, pattern in _UNMODELLED_PATTERNS.items() if pattern.search(spaced)), None)
