"""Replaying a log, in a process of its own: the replayer then shares no state with the checker, and can be ended."""

from __future__ import annotations

import contextlib
import os
import re
import subprocess
import sys
from dataclasses import dataclass, field
from typing import Literal

from ._errors import InputError, InternalError, Undecided
from ._files import FilePath

PROGRAM = "import sys; sys.path.insert(0, sys.argv[1]); from polycheck import _native; sys.exit(_native.replay(['-']))"
VERDICTS: dict[tuple[int, str], Literal["proved", "refuted", "unsolvable"]] = {
    (0, "PROVED"): "proved",
    (1, "REFUTED"): "refuted",
    (1, "NO SOLUTION"): "unsolvable",
}


@dataclass(frozen=True)
class Replay:
    """A valid log. It is true exactly if it proves its claim. Read `text` to see which claim that is."""

    verdict: Literal["proved", "refuted", "unsolvable"]
    text: str = field(repr=False)

    @property
    def proved(self) -> bool:
        return self.verdict == "proved"

    def __bool__(self) -> bool:
        return self.proved

    def __str__(self) -> str:
        return self.text


def replay(log: FilePath | bytes, *, time_limit: float | None = None) -> Replay:
    """Checks a log, from its path or its bytes, as `polycheck-replay` does. One that is not valid raises `InputError`.

    >>> polycheck.check(polycheck.example("max6-alt-as-printed")).write_proof("misprint.log")
    >>> polycheck.replay("misprint.log")
    Replay(verdict='refuted')
    """
    if isinstance(log, (bytearray, memoryview)):
        log = bytes(log)
    elif isinstance(log, str) and log.startswith("polycheck-proof ") and "\n" in log:
        log = log.encode()
    command = [sys.executable, "-I", "-c", PROGRAM, os.path.dirname(os.path.dirname(__file__))]
    with contextlib.nullcontext() if isinstance(log, bytes) else open(os.fspath(log), "rb") as file:
        content = log if isinstance(log, bytes) else None
        try:
            run = subprocess.run(
                command, stdin=file, input=content, capture_output=True, timeout=time_limit, check=False
            )
        except subprocess.TimeoutExpired:
            raise Undecided(f"reached the time limit of {time_limit} s while replaying") from None
    text, failure = (stream.decode(errors="replace").strip() for stream in (run.stdout, run.stderr))
    if verdict := VERDICTS.get((run.returncode, text.rpartition("\n")[2])):
        return Replay(verdict, text)
    if run.returncode == 3:
        raise Undecided(failure.removeprefix("UNDECIDED: "))
    if run.returncode == 2 and (fault := re.match(r"INVALID: line (\d+): (.*)", failure, re.DOTALL)):
        raise InputError(fault[2], "this shows nothing: give a proof log as it was written", (int(fault[1]), 1, "", 0))
    raise InternalError(f"the replayer ended with status {run.returncode}: {failure}")
