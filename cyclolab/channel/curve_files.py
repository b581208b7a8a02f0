"""Curves in CSV and JSON. docs/simulation.md defines the format."""

from __future__ import annotations

import csv
import io
from typing import Any

import numpy as np

from cyclolab import storage
from cyclolab.channel.curves import CONVENTIONS, Curve
from cyclolab.errors import InputError

FORMAT = 1
_COUNTS = ("words", "word_errors", "bit_errors", "bit_error_squares")
# A spreadsheet takes a cell that begins with one of these for a formula. The last marks text.
_FORMULA_SIGNS = ("=", "+", "-", "@", "\t", "\r", "\n", "'")


def check_destination(path: storage.PathLike) -> None:
    """Refuse a path that a curve cannot be saved to."""
    if storage.as_path(path).suffix.lower() not in (".csv", ".json"):
        raise InputError(f"cannot tell the format of {path}: end it in .csv or .json")
    storage.check_writable(path)


def as_data(curve: Curve) -> dict[str, Any]:
    """The curve in plain values, with the rates and the conventions for other readers."""
    rates = {
        f"{rate}_error_{part}": getattr(curve, f"{rate}_error_{part}").tolist()
        for rate in ("word", "bit")
        for part in ("rate", "interval")
    }
    return {"format": FORMAT, **curve._plain(), **rates, "conventions": CONVENTIONS}


def save_curve(curve: Curve, path: storage.PathLike) -> None:
    """Write JSON, or CSV with a row for each level."""
    check_destination(path)
    data = as_data(curve)
    if storage.as_path(path).suffix.lower() == ".json":
        storage.write_json(path, data)
        return
    for rate in ("word", "bit"):
        intervals = data.pop(f"{rate}_error_interval")
        data |= {
            f"{rate}_error_{end}": [pair[k] for pair in intervals]
            for k, end in enumerate(("low", "high"))
        }
    columns = {name: values for name, values in data.items() if isinstance(values, list)}
    settings = {
        name: "'" + v if str(v).startswith(_FORMULA_SIGNS) else v
        for name, v in data.items()
        if name not in columns
    }
    writer = csv.writer(text := io.StringIO())
    writer.writerow([*columns, *settings])
    levels = list(zip(*columns.values(), strict=True)) or [("",) * len(columns)]
    writer.writerows([*level, *settings.values()] for level in levels)
    storage.write_atomically(path, text.getvalue())


def _from_csv(text: str) -> dict[str, Any]:
    delimiter = max(",;\t", key=text.strip().partition("\n")[0].count)
    header, *rows = (row for row in csv.reader(io.StringIO(text), delimiter=delimiter) if any(row))
    table = {name.strip().lower(): cells for name, *cells in zip(header, *rows, strict=True)}
    data: dict[str, Any] = {name: cells[0].removeprefix("'") for name, cells in table.items()}
    data |= {
        name: [cell.replace(",", ".") for cell in table[name] if cell]
        for name in ("ebn0_db", *_COUNTS)
    }
    return data | {"is_complete": data["is_complete"].strip().lower() == "true"}


def load_curve(path: storage.PathLike) -> Curve:
    """The curve that ``curve.save`` wrote to a .csv or .json file.

    >>> import pathlib, tempfile
    >>> path = pathlib.Path(tempfile.mkdtemp(), "curve.json")
    >>> cl.simulate([[1]], "2-PAM", [0, 5]).save(path)
    >>> cl.load_curve(path).ebn0_db
    array([0., 5.])
    """
    text = storage.read_text(path)
    try:
        data = storage.read_json(path) if text.lstrip().startswith("{") else _from_csv(text)
        if int(data["format"]) != FORMAT:
            raise ValueError(f"its format is {data['format']}, not {FORMAT}")
        levels, counts = (
            np.array(data["ebn0_db"], dtype=float),
            [np.array(data[name], dtype=np.int64) for name in _COUNTS],
        )
        if any(column.shape != (len(levels),) for column in counts) or not np.all(
            (counts[0] > 0) & (counts[0] >= counts[1]) & (np.min(counts, axis=0) >= 0)
        ):
            raise ValueError("its counts do not fit together")
        names = [str(data[name]) for name in ("label", "constellation", "channel")]
        receivers, seed, bits = (int(data[name]) for name in ("receivers", "seed", "bits_per_word"))
        return Curve(
            names[0],
            names[1],
            names[2],
            receivers,
            seed,
            bits,
            bool(data["is_complete"]),
            levels,
            *counts,
        )
    except (LookupError, TypeError, ValueError, OverflowError, csv.Error) as error:
        reason = f"{error} is missing" if isinstance(error, KeyError) else error
        raise InputError(f"{path} is not a saved curve: {reason}") from None
