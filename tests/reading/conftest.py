"""Small files written on the spot."""

import itertools

import pytest
from openpyxl import Workbook

import survlib as sl
from survlib.cli import main


@pytest.fixture
def save(tmp_path):
    """save(text or bytes) writes a CSV; save(rows) or save({sheet: rows}) writes a workbook."""
    numbers = itertools.count()

    def write(content, encoding="utf-8", epoch=None):
        if isinstance(content, str | bytes):
            path = tmp_path / f"cohort{next(numbers)}.csv"
            path.write_bytes(content.encode(encoding) if isinstance(content, str) else content)
            return path
        book = Workbook()
        book.remove(book.active)
        book.epoch = epoch or book.epoch
        for title, rows in (content if isinstance(content, dict) else {"Feuil1": content}).items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        path = tmp_path / f"cohort{next(numbers)}.xlsx"
        book.save(path)
        return path

    return write


@pytest.fixture
def read(save):
    """The cohort in this content; its columns are `t` and `e` unless the options say otherwise."""

    def cohort(content, **options):
        columns = {} if "origin" in options else {"time": "t", "event": "e"}
        path = content if hasattr(content, "exists") else save(content)
        return sl.read_cohort(path, **columns | options)

    return cohort


@pytest.fixture
def refusal(read):
    """The message of the DataError that reading must raise."""

    def message(content, **options):
        with pytest.raises(sl.DataError) as caught:
            read(content, **options)
        return str(caught.value)

    return message


@pytest.fixture
def run(capsys):
    """What the command prints, on one line, once its exit status is checked."""

    def output(*arguments, status=0, command=("analyse",)):
        try:
            returned = main([*command, *map(str, arguments)])
        except SystemExit as stop:
            returned = stop.code
        out, err = capsys.readouterr()
        assert returned == status, err
        assert (out if status else err) == ""
        return " ".join((out + err).split())

    return output
