import openpyxl
import pytest

from fjsp.errors import InputError
from fjsp.formats import read_instance


@pytest.fixture
def saved(tmp_path):
    """Save text, bytes, or a workbook given as {sheet: rows}."""

    def save(content, name="shop.csv"):
        path = tmp_path / name
        if isinstance(content, dict):
            book = openpyxl.Workbook()
            book.remove(book.active)
            for title, rows in content.items():
                sheet = book.create_sheet(title)
                for row in rows:
                    sheet.append(row)
            path = path.with_suffix(".xlsx")
            book.save(path)
        else:
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture
def read(saved):
    return lambda content, name="shop.csv", **options: read_instance(saved(content, name), **options)


@pytest.fixture
def refusal(read):
    """The message with which a file is refused."""

    def message(content, name="shop.csv", **options):
        with pytest.raises(InputError) as caught:
            read(content, name, **options)
        return str(caught.value)

    return message
