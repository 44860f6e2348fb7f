"""The ways in which a call ends without a result."""

from __future__ import annotations


class Error(Exception):
    """The base of polycheck's exceptions."""


class InputError(Error, ValueError):
    """The input or the request is not valid.

    `cause` says what is wrong and `remedy` what to do. In a text, `line` and `column` give the place, from 1.

    >>> try:
    ...     polycheck.parse("variables: [x]\\nclaim: abs(y) = x")
    ... except polycheck.InputError as error:
    ...     print(error.line, "`y`" in error.cause)
    2 True
    """

    def __init__(self, cause: str, remedy: str, place: tuple[int, int, str, int] | None = None) -> None:
        super().__init__(cause, remedy, place)
        self.cause = cause
        self.remedy = remedy
        self.line = place[0] if place else None
        self.column = place[1] if place else None
        self._place = place

    def __str__(self) -> str:
        message = f"{self.cause}; {self.remedy}"
        if self._place is None:
            return message
        line, column, excerpt, caret = self._place
        mark = f"\n  | {excerpt}\n  | {' ' * caret}^" if excerpt else ""
        return f"line {line}, column {column}: {message}{mark}"


class Undecided(Error):
    """A limit of time or memory ended the work. The claim may be true or false."""


class InternalError(Error):
    """A bug in polycheck, and never a verdict. Please report it, with the input."""


def whole(name: str, value: object, least: int, most: int) -> int:
    """An argument that counts something."""
    index = getattr(value, "__index__", None)
    if index is None or isinstance(value, bool):
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}")
    number: int = index()
    if not least <= number <= most:
        raise InputError(f"{name} is out of range", f"it goes from {least} to {most}")
    return number
