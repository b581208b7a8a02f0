"""Curves in CSV and JSON. docs/simulation.md defines the format."""

import csv
import io
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from cyclolab.errors import InputError
from cyclolab.storage import disk
from cyclolab.storage.sheets import Cell, read_table

FORMAT, FORMAT_WITH_SNR = 1, 2
_COUNTS = ("words", "word_errors", "bit_errors", "bit_error_squares")
_COLUMNS = ("ebn0_db", *_COUNTS)
_ESTIMATES = [f"{r}_error_{p}" for r in ("word", "bit") for p in ("rate", "low", "high")]
_DECIMALS = ("ebn0_db", "snr_db", *_ESTIMATES)
_SETTINGS: dict[str, Callable[[Cell], object]] = {
    **dict.fromkeys(("format", "receivers", "seed", "bits_per_word"), Cell.whole),
    **dict.fromkeys(("constellation", "channel"), Cell.keyword),
    "label": Cell.text,
    "is_complete": Cell.truth,
}
_MOST = 2**63 - 1
# A spreadsheet takes a cell that begins with one of these for a formula. The last sign marks text.
_FORMULA_SIGNS = ("=", "+", "-", "@", "\t", "\r", "\n", "'")


def check_destination(path: disk.PathLike) -> str:
    """Refuse a path that a curve cannot be saved to, and else return its ending."""
    ending = disk.as_path(path).suffix.lower()
    if ending not in (".csv", ".json"):
        raise InputError(f"cannot tell the format of {path}: end it in .csv or .json")
    disk.check_writable(path)
    return ending


def write(data: dict[str, Any], path: disk.PathLike) -> None:
    """Write a curve's plain values as JSON, or as CSV with a row for each level."""
    if check_destination(path) == ".json":
        disk.write_json(path, data)
        return
    for rate in ("word", "bit"):
        intervals = np.reshape(data.pop(f"{rate}_error_interval"), (-1, 2))
        data[f"{rate}_error_low"], data[f"{rate}_error_high"] = intervals.T.tolist()
    columns = {name: values for name, values in data.items() if isinstance(values, list)}
    plain = ((name, v) for name, v in data.items() if name not in columns)
    settings = {name: "'" + v if str(v).startswith(_FORMULA_SIGNS) else v for name, v in plain}
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow([*columns, *settings])
    levels = list(zip(*columns.values(), strict=True)) or [("",) * len(columns)]
    writer.writerows([*level, *settings.values()] for level in levels)
    disk.write_atomically(path, text.getvalue())


def _fields(settings: dict[str, Cell], columns: dict[str, list[Cell]]) -> dict[str, Any]:
    """The fields of a `Curve` from the cells of its file, each of which is checked."""
    settings["receivers"].whole(1)
    bits = settings["bits_per_word"].whole(1)
    rows = []
    for words, wrong, wrong_bits, squares in zip(*(columns[name] for name in _COUNTS), strict=True):
        count = words.whole(1, _MOST)
        most_bits = min(count * bits, _MOST)
        errors = wrong.whole(0, count), wrong_bits.whole(0, most_bits), squares.whole(0, _MOST)
        rows.append((count, *errors))
    counts = np.array(rows, dtype=np.int64).reshape(-1, 4).T.copy()
    fields = {name: value(settings[name]) for name, value in _SETTINGS.items() if name != "format"}
    levels = {
        name: np.array([cell.real() for cell in cells])
        for name, cells in columns.items()
        if name not in _COUNTS
    }
    return fields | levels | dict(zip(_COUNTS, counts, strict=True))


def _columns(version: Cell) -> tuple[str, ...]:
    """The names of the columns in a format. In format 1 a column of the SNR is the user's own."""
    if version.whole() not in (FORMAT, FORMAT_WITH_SNR):
        raise version.fault(f"this release reads format {FORMAT} and format {FORMAT_WITH_SNR}")
    return (*_COLUMNS, "snr_db") if version.whole() == FORMAT_WITH_SNR else _COLUMNS


def _from_json(data: dict[str, Any]) -> dict[str, Any]:
    names = _columns(Cell(data.get("format", FORMAT), "format", "."))
    if missing := [name for name in (*_SETTINGS, *names) if name not in data]:
        raise InputError(f"{missing[0]!r} is missing")
    for name in names:
        if not isinstance(data[name], list) or len(data[name]) != len(data["ebn0_db"]):
            raise InputError(f"{name} must be a list with one entry for each level")

    def cells(name: str) -> list[Cell]:
        return [Cell(v, f"{name}, entry {k}", ".") for k, v in enumerate(data[name], 1)]

    settings = {name: Cell(data[name], name, ".") for name in _SETTINGS}
    return _fields(settings, {name: cells(name) for name in names})


def _from_csv(text: str) -> dict[str, Any]:
    rows = read_table(text, (*_SETTINGS, *_COLUMNS), _DECIMALS)
    names = _columns(rows[0]["format"])
    if names != _COLUMNS:
        rows = read_table(text, (*_SETTINGS, *names), _DECIMALS)
    first = rows[0]
    for row in rows[1:]:
        is_filled = all(row[name].value for name in _SETTINGS if name != "label")
        for name, read in _SETTINGS.items():
            if (is_filled or row[name].value) and read(row[name]) != read(first[name]):
                raise row[name].fault(
                    f"the curve began with {first[name].value!r:.60}, and a file holds one curve"
                )
    levels = [row for row in rows if any(row[name].value for name in names)]
    return _fields(first, {name: [row[name] for row in levels] for name in names})


def read(path: disk.PathLike) -> dict[str, Any]:
    """The fields of the curve in a file."""
    text = disk.read_text(path)
    is_json = disk.as_path(path).suffix.lower() == ".json" and re.match(r'[^{]*\{\s*"', text)
    data = disk.read_json(path) if is_json or text.lstrip().startswith("{") else None
    try:
        return _from_json(data) if isinstance(data, dict) else _from_csv(text)
    except InputError as error:
        raise InputError(f"{path} is not a saved curve: {error}") from None
