"""Read text however it was saved, and write files so that nothing is lost."""

import codecs
import json
import os
import re
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

from cyclolab.errors import InputError, TooLarge

PathLike: TypeAlias = str | os.PathLike[str]

MAX_FILE_BYTES = 8_000_000
ACCENTED = "À-ÖØ-öø-ÿ"
"""The letters of the Western code page, in whose places the Greek one has its alphabet."""

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def as_path(path: PathLike) -> Path:
    """``path`` as a Path."""
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputError(f"expected a file name, not {path!r}")
    return Path(path).expanduser()


def _has_western_words(text: str) -> bool:
    """Whether accented letters stand among plain ones. Misread Greek is whole words of them."""
    words = [w for w in re.findall(f"[A-Za-z{ACCENTED}]+", text) if not w.isascii() and w != "à"]
    return sum(not re.search("[A-Za-z]", word) for word in words) * 2 <= len(words)


def read_bytes(path: PathLike) -> bytes:
    """The bytes of a file, which must be within the limit of size."""
    try:
        with as_path(path).open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if len(data) > MAX_FILE_BYTES:
        raise TooLarge(f"{path} is larger than the limit of {MAX_FILE_BYTES} bytes")
    return data


def decoded(data: bytes, is_western: Callable[[str], bool] = _has_western_words) -> str:
    """Text in UTF-8, UTF-16, UTF-32 or a Windows code page, with Unix newlines.

    The code page is the Western one if ``is_western`` accepts that reading, and else the Greek.
    """
    return with_unix_newlines(_decode(data, is_western))


def with_unix_newlines(text: str) -> str:
    """Text without the marks that Windows puts at its ends and those of its lines."""
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")


def read_text(path: PathLike) -> str:
    """The `decoded` text of a file."""
    return decoded(read_bytes(path))


def _decode(data: bytes, is_western: Callable[[str], bool]) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    if 10 * data.count(0) > len(data):
        little = data[1::2].count(0) >= data[::2].count(0)
        return data.decode("utf-16-le" if little else "utf-16-be", errors="replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        western = data.decode("cp1252", errors="replace")
        return western if is_western(western) else data.decode("cp1253", errors="replace")


def read_json(path: PathLike) -> Any:
    """The value in a JSON file."""
    return parse_json(read_text(path), path)


def parse_json(text: str, name: object) -> Any:
    """The value in some JSON. A repeated key is refused, as readers disagree on it."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(dict(pairs)) != len(pairs):
            raise ValueError("a key is repeated")
        return dict(pairs)

    try:
        return json.loads(text, object_pairs_hook=unique)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name} is not valid JSON: {error}") from None


def check_writable(path: PathLike) -> None:
    """Refuse a destination before the work that it is meant to hold."""
    target = as_path(path)
    if target.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    if not target.parent.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {target.parent}")


def write_atomically(path: PathLike, content: str | bytes) -> None:
    """Replace the file at ``path`` in one step, so that it is never seen half written."""
    check_writable(path)
    target = as_path(path).resolve()
    if target.exists() and not target.is_file():
        raise InputError(f"cannot write {path}: it is not a regular file")
    scratch = target.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with scratch.open("wb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            scratch.chmod(target.stat().st_mode)
        scratch.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    finally:
        scratch.unlink(missing_ok=True)


def write_json(path: PathLike, value: object) -> None:
    """Write ``value`` as JSON, atomically."""
    write_atomically(path, json.dumps(value, indent=1) + "\n")
