"""Which rows are one operation, where the labels alone would mislead: alternatives, and a name that comes again."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from fjsp.formats.columns.cell_kinds import holds_flags
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.evidence import filled_down, label_number
from fjsp.formats.columns.lists import split_lists
from fjsp.formats.columns.naming import serial_numbers
from fjsp.formats.columns.schemas import ALTERNATIVE, KEY
from fjsp.formats.grid.table import Column
from fjsp.formats.questions import Answer
from fjsp.formats.text.cells import fold
from fjsp.formats.text.cues import cued, topic_of
from fjsp.formats.text.flags import parse_flag
from fjsp.messages import quoted


def name_steps(columns: Columns) -> None:
    """Give a long table labels of its own making, if it needs them."""
    if "job" not in columns or len(columns.all("machine")) != 1:
        return
    if "operation" in columns:
        _number_revisits(columns)
    else:
        _label_alternatives(columns)


def _label_alternatives(columns: Columns) -> None:
    """With no operation column, a job's rows are its steps, unless some word says that it needs only one of them."""
    jobs = filled_down(columns["job"])
    machines = columns["machine"]
    labels = ["1"] * len(jobs)
    marks = next((index for index, column in columns.free() if _first_choices(column)), None)
    if marks is not None and not columns.is_given("machine"):
        columns.roles[marks] = KEY
        labels = _counted_from_marks(jobs, columns.table.columns[marks])
        heading = quoted(columns.table.label(marks))
        columns.source.warn(f"has no operation column, so by {heading} a job's rows were read as alternatives")
    elif len(set(jobs)) < len(jobs) and ALTERNATIVE not in columns and not _says_alternatives(columns, jobs):
        return
    columns.derived["operation"] = replace(machines, cells=labels, position=None)


def _first_choices(column: Column) -> set[str]:
    """The cells that mark a job's first choice of machine, in a column of such marks: "primary", yes or 1."""
    texts = {str(cell) for cell in column.cells}
    by_word = {text: cued("choices", text) for text in texts - {""}}
    if set(by_word.values()) == {"first", "other"}:
        return {text for text, mark in by_word.items() if mark == "first"}
    heading = cued("choices", column.heading.text) if topic_of(column.heading) is None else None
    if heading is None or len(texts) < 2:
        return set()
    if holds_flags(column):
        return {text for text in texts if bool(parse_flag(text)) == (heading == "first")}
    return {min(texts, key=int)} if all(map(str.isdecimal, texts)) else set()


def _counted_from_marks(jobs: Sequence[str], marks: Column) -> list[str]:
    """Each first choice begins another step of its job."""
    firsts = _first_choices(marks)
    steps: Counter[str] = Counter()
    labels = []
    for job, mark in zip(jobs, marks.names(), strict=True):
        if mark in firsts:
            steps[job] += 1
        labels.append(str(max(1, steps[job])))
    return labels


def _says_alternatives(columns: Columns, jobs: Sequence[str]) -> bool:
    """Whether the machines' heading, or the table's name, calls them alternatives. With speeds, the user must."""
    machines = columns["machine"]
    names = machines.names()
    has_lists = any(len(listed) > 1 for listed in split_lists(names, expected=True).values())
    has_revisits = len(set(zip(jobs, names, strict=True))) < len(jobs)
    if has_lists or has_revisits or columns.is_given("machine") or not columns.positions("machine"):
        return False
    heading = quoted(machines.heading.text)
    is_so_called = cued("tables", columns.source.qualifier) in ("options", "alternatives")
    if is_so_called or cued("choices", machines.heading.text) in ("other", "any"):
        steps = columns.option("machine", columns.positions("machine")[0])
        cause = f"has no operation column, so each job needs just one of its rows under {heading}"
        columns.source.warn(f"{cause}; {steps} reads them as steps")
        return True
    if "speed" in columns:
        [index] = columns.positions("machine")
        answers = [
            Answer("each job needs one of its machines", (columns.override(ALTERNATIVE, index),)),
            Answer("each job visits all its machines in turn", (columns.override("machine", index),)),
        ]
        question = f"has no operation column, so the machines under {heading} may be alternatives or steps."
        raise columns.source.question(question, columns.table.top.number, answers)
    return False


def _number_revisits(columns: Columns) -> None:
    """A job that comes back to a step's name after another step has a further step, such as "Turn 2".

    Options may be listed apart too. So only a return to the same machine shows that the rows are in running order.
    """
    column = columns["operation"]
    labels = filled_down(column)
    if any(label_number(label) is not None for label in set(labels)) or serial_numbers(set(labels)):
        return
    rows_by_job = defaultdict(list)
    for row, job in enumerate(filled_down(columns["job"])):
        rows_by_job[job].append(row)
    machines = columns["machine"].cells
    numbered = list(labels)
    is_evident = False
    for rows in rows_by_job.values():
        visits = [(label, list(run)) for label, run in groupby(rows, key=lambda row: fold(labels[row]))]
        if _is_listed_again([label for label, _ in visits]):
            continue
        machines_by_label: dict[str, set[object]] = defaultdict(set)
        counts: Counter[str] = Counter()
        taken = {label for label, _ in visits}
        for label, run in visits:
            used = {machines[row] for row in run}
            is_evident = is_evident or bool(used & machines_by_label[label])
            machines_by_label[label] |= used
            counts[label] += 1
            while counts[label] > 1 and fold(f"{label} {counts[label]}") in taken:
                counts[label] += 1
            if counts[label] > 1:
                for row in run:
                    numbered[row] = f"{labels[row]} {counts[label]}"
    if is_evident:
        row = next(row for row, label in enumerate(labels) if numbered[row] != label)
        cause = f"{quoted(labels[row])} comes again after another step, so it was read as a further one"
        columns.source.warn(f"{cause}, {quoted(numbered[row])}, as was any like it", column.lines[row])
        columns.derived["operation"] = replace(column, cells=numbered)


def _is_listed_again(labels: Sequence[str]) -> bool:
    """Whether a job's whole routing is there several times, as for two versions of it."""
    once = list(dict.fromkeys(labels))
    return len(labels) > len(once) and list(labels) == once * (len(labels) // len(once))
