"""A file, or a sheet of one, that is being read."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from fjsp.errors import InputError, with_advice
from fjsp.formats import limits
from fjsp.formats.findings import Findings
from fjsp.formats.options import ReadOptions
from fjsp.formats.questions import Answer, QuestionError
from mohea_system.files import cause_of

_ZIP_SIGNATURE = b"PK\x03\x04"
_FOREIGN_SIGNATURES = {
    b"\xd0\xcf\x11\xe0": "is an old .xls workbook, or one with a password; save it as plain .xlsx or CSV",
    b"\x1f\x8b": "is compressed with gzip; unpack it first",
    b"%PDF-": "is a PDF; expected a table or a text file",
}


@dataclass(frozen=True)
class Source:
    """A file and the place in it that messages name. It carries along the user's options and the findings so far."""

    path: Path
    data: bytes = field(repr=False)
    options: ReadOptions = field(default_factory=ReadOptions)
    findings: Findings = field(default_factory=Findings)
    sheet: str | None = None
    delimiter: str = ""  # once it is known to be delimited text
    is_only_table: bool = True  # no other table of the shop is read with it
    given_title: str = ""  # for a workbook in a folder, whose one sheet may be called anything

    @classmethod
    def in_memory(cls, name: str) -> "Source":
        """The source of a table that comes from no file. Messages call it by `name`."""
        return cls(Path(name), b"")

    @property
    def is_workbook(self) -> bool:
        return self.data.startswith(_ZIP_SIGNATURE)

    @property
    def title(self) -> str:
        """What the table is called: its sheet or its file."""
        return self.given_title or self.sheet or self.path.stem

    @property
    def qualifier(self) -> str:
        """What goes before the role in a --column for this table."""
        return "" if self.is_only_table else self.title

    @property
    def place(self) -> str:
        """The file, with the sheet if there is one."""
        if self.sheet is not None and self.is_workbook:
            return f"{self.path}, sheet {self.sheet}"
        return str(self.path)

    @property
    def warnings(self) -> list[str]:
        return self.findings.warnings

    def error(
        self, cause: str, line: int | None = None, *, column: str | None = None, advice: str | None = None
    ) -> InputError:
        """An error at this place, to raise where reading cannot go on."""
        place = self.place if self.is_workbook else self.path
        return InputError(with_advice(cause, advice), place, line or None, column=column, advice=advice)

    def question(self, question: str, line: int | None, answers: Sequence[Answer], hint: str = "") -> QuestionError:
        """A refusal at this place that one of some answers would settle."""
        return QuestionError(question, self.place if self.is_workbook else self.path, line, answers, hint)

    def reject(
        self,
        cause: str,
        line: int | None,
        *,
        column: str | None = None,
        advice: str | None = None,
        other_line: int | None = None,
    ) -> None:
        """Report a row's mistake. This raises in an ordinary reading, and returns in a diagnosis.

        `other_line` is that of a row with which this one disagrees.
        """
        mistakes = self.findings.mistakes
        error = self.error(cause, line, column=column, advice=advice)
        mistakes.record(error, is_excused=mistakes.is_faulty(self.place, other_line))

    def lose_name(self) -> None:
        """Note that a rejected row has lost a name, to which other rows may refer."""
        self.findings.mistakes.lose_name(self.place)

    def warn(self, cause: str, line: int | None = None) -> None:
        self.warnings.append(str(self.error(cause, line)))

    def leave_out(self, what: str) -> None:
        """Note something of this table that may constrain the plan and was not applied. Results name it again."""
        self.findings.left_out.append(what if self.is_only_table else f"{what} of {self.title}")

    def for_trial(self) -> "Source":
        """The same file, for a reading whose findings may be thrown away."""
        return replace(self, findings=Findings())


def open_source(path: Path, options: ReadOptions, findings: Findings | None = None) -> Source:
    """Open a file, or a folder, which has no content of its own."""
    data = b"" if path.is_dir() else read_bytes(path)
    return Source(path, data, options, findings or Findings(), sheet=options.sheet)


def read_bytes(path: Path) -> bytes:
    """A file's content, unless it is too large or of a kind that no reader takes."""
    try:
        with path.open("rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {cause_of(error)}", path) from None
    if len(data) > limits.FILE_BYTES:
        raise InputError(limits.too_many("MiB", limits.FILE_BYTES // limits.MIB), path)
    for signature, cause in _FOREIGN_SIGNATURES.items():
        if data.startswith(signature):
            raise InputError(cause, path)
    return data
