"""Output files. Each appears whole or not at all."""

from __future__ import annotations

import os
import shutil
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import TypeAlias

FilePath: TypeAlias = str | os.PathLike[str]


def write_whole(path: FilePath, fill: Callable[[Path], object]) -> None:
    """`fill` appends the content to an empty file, which then takes the place of the path's."""
    if os.path.exists(path) and not os.path.isfile(path):
        fill(Path(path))
        return
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        temporary.touch(exist_ok=False)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    try:
        if target.exists():
            # A renaming would replace even a file that may not be written.
            target.open("ab").close()
            shutil.copymode(target, temporary)
        fill(temporary)
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)


def ending(path: FilePath) -> str:
    return Path(path).suffix[1:].lower()
