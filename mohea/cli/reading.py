"""The flags that say how to read a file, shared by every command that takes an instance."""

import sys
from collections.abc import Callable, Iterable
from functools import wraps
from pathlib import Path
from typing import Any

import click

from fjsp.errors import InputError
from fjsp.formats import Reading, read_instance
from fjsp.formats.diagnostics import diagnose
from fjsp.formats.overrides import IGNORE, parse_overrides
from fjsp.formats.questions import Answer, QuestionError
from fjsp.formats.reading import STARTS_NOW
from fjsp.messages import listing
from fjsp.model.instance import Instance
from mohea.cli.terminal import say
from mohea.correction_memory import CorrectionMemory, Corrections
from mohea.reading_options import READER_OPTIONS, layered

_MEMORY = "mohea.memory"  # the key under which click's context holds the file of --memory


def reading_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the reader's options to a command, which gets them as one keyword argument, `reading`."""

    @wraps(command)
    def with_reading(*arguments: Any, **options: Any) -> Any:
        reading = {option.name: options.pop(option.name) for option in READER_OPTIONS}
        click.get_current_context().meta[_MEMORY] = options.pop("memory")
        return command(*arguments, reading=reading, **options)

    add_memory = click.option(
        "--memory",
        type=click.Path(dir_okay=False, path_type=Path),
        metavar="FILE",
        help="Keep your answers and --column choices in FILE, and apply those that it holds.",
    )
    add_memory(with_reading)
    for option in reversed(READER_OPTIONS):  # as with decorators, the last one applied is listed first
        add_flag = click.option(
            option.flag, option.name, metavar=option.metavar, help=option.help, multiple=option.is_repeatable
        )
        add_flag(with_reading)
    return with_reading


def read_shop(source: str | Path, reading: dict[str, Any]) -> Reading:
    """Read a shop with what --memory recalls. At a terminal, ask about a table that can be read in several ways."""
    path = click.get_current_context().meta.get(_MEMORY)
    memory = CorrectionMemory(path) if path else None
    if memory:
        reading = _with_recalled(memory, source, reading)
    while True:
        try:
            found = read_instance(source, **reading)
        except QuestionError as question:
            answer = _asked(question)
            reading = layered(reading, {"columns": [str(override) for override in answer.overrides]})
            if not memory:
                say(f"{answer.options} gives this answer again, and --memory FILE would keep it")
        else:
            if memory:
                _learn(memory, source, reading)
            return found


def load_instance(source: str | Path, reading: dict[str, Any]) -> Instance:
    """Read an instance and print its warnings."""
    found = read_shop(source, reading)
    warn(found.warnings)
    return found.instance


def read_shop_for_plan(source: str | Path, reading: dict[str, Any]) -> Reading:
    """Read a shop that comes with a plan. The plan may settle the shop's start, so a missing start gets no warning."""
    found = read_shop(source, reading)
    warn(warning for warning in found.warnings if STARTS_NOW not in warning)
    return found


def warn(warnings: Iterable[str]) -> None:
    """Print each warning to stderr."""
    for warning in warnings:
        say(f"warning: {warning}")


def _is_terminal() -> bool:
    return bool(sys.stdin) and sys.stdin.isatty() and sys.stderr.isatty()


def _asked(question: QuestionError) -> Answer:
    """The user's answer. With no terminal, or if none suits, the question is the refusal."""
    if not question.answers or not _is_terminal():
        raise question
    say(question.wording)
    for number, answer in enumerate(question.answers, start=1):
        say(f"  {number}  {answer.text}")
    say("  0  none of these")
    number = click.prompt("Which is meant", type=click.IntRange(0, len(question.answers)), err=True)
    if not number:
        raise InputError("was not read; mend it, or name its columns with --column ROLE=HEADING", question.path)
    return question.answers[int(number) - 1]


def _with_recalled(memory: CorrectionMemory, source: str | Path, reading: dict[str, Any]) -> dict[str, Any]:
    """The options, over those that the memory has for this shop's tables and headings."""
    seen = diagnose(source, **reading)
    tables = memory.recall_tables(seen.titles)
    if tables:
        reading = layered({"columns": tables}, reading)
        seen = diagnose(source, **reading)
    # What is given now goes before what was said of the same column, or of the same role in its table.
    given = {(column.table, column.role) for column in seen.choices if column.is_given and column.role != IGNORE}
    recalled = memory.recall(seen.choices)
    for column in seen.choices:
        roles = recalled.roles.get(column.table, {})
        if column.is_given or (column.table, roles.get(column.heading)) in given:
            roles.pop(column.heading, None)
    applied = [*tables, *recalled.columns, *(f"{name} {value}" for name, value in recalled.reading.items())]
    if applied:
        say(f"remembered: {listing(applied)}")
    return layered({**recalled.reading, "columns": recalled.columns}, reading)


def _learn(memory: CorrectionMemory, source: str | Path, reading: dict[str, Any]) -> None:
    columns = diagnose(source, **reading).choices
    roles: dict[str, dict[str, str]] = {}
    for column in columns:
        if column.is_given:
            roles.setdefault(column.table, {})[column.heading] = column.role
    memory.learn(columns, Corrections(roles, reading))
    memory.learn_tables(parse_overrides(reading.get("columns")))
