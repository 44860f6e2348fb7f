"""The two commands. They are the Rust ones, and `polycheck` can also reach a Dask scheduler."""

from __future__ import annotations

import argparse
import contextlib
import signal
import sys
from typing import Any

from . import _native
from ._errors import Error, InputError
from ._limits import Limits
from ._parts import Driver

BAD_USAGE = 2
HELP = """Options of the Python package, for a run in parts:
      --scheduler <ADDRESS>  Use the workers of this Dask scheduler: an address, or a scheduler file
      --parts <N>            Cut a check into so many parts [default: eight for each thread of the workers]
      --folder <FOLDER>      Keep finished parts here, so that an interrupted run goes on where it stopped
"""


def main() -> int:
    parser = argparse.ArgumentParser("polycheck", usage="polycheck [OPTIONS] <FILE>...", add_help=False)
    parser.allow_abbrev = False
    parser.add_argument("--scheduler")
    parser.add_argument("--parts", type=int)
    parser.add_argument("--folder")
    parser.add_argument("--memory-limit")
    own, arguments = parser.parse_known_args()
    if own.memory_limit is not None:
        arguments.insert(0, f"--memory-limit={own.memory_limit}")
    if own.scheduler is None and own.parts is None and own.folder is None:
        if sys.argv[1:] in (["--help"], ["-h"]):
            print(HELP, flush=True)
        return _command(sys.argv[1:], None)
    try:
        with contextlib.nullcontext() if own.scheduler is None else _client(own.scheduler) as client:
            driver = Driver(client, own.parts, own.folder, Limits(memory_limit=own.memory_limit))
            # On a terminal the command draws its own bar.
            if not sys.stderr.isatty():
                driver.on_progress = _log_progress
            return _command(arguments, driver)
    except (InputError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return BAD_USAGE


def replay() -> int:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.replay(sys.argv[1:])


def _command(arguments: list[str], driver: Driver | None) -> int:
    # The command has its own answer to Ctrl-C.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        return _native.command(["polycheck", *arguments], driver)
    except Error as error:
        # Python's status for an exception is 1, which means refuted.
        print(f"error: {error}", file=sys.stderr)
        return 70


def _client(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask", "install polycheck with its extra, as polycheck[dask]") from None
    where = {"scheduler_file" if address.endswith(".json") else "address": address}
    try:
        return Client(**where)  # type: ignore[no-untyped-call]
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(f"cannot reach the scheduler: {error}", "give the address that it printed") from None


def _log_progress(done: int, count: int) -> None:
    """About twenty lines for each job."""
    if done * 20 // count != (done - 1) * 20 // count:
        print(f"{done} of {count} parts done", file=sys.stderr, flush=True)
