"""The trees behind expressions and polytopes, and their text. Nothing recurses, since trees may be deep."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from ._errors import InputError
from ._numbers import spelt

# A longer part gets a definition, which also keeps the brackets shallow.
LONGEST_PART = 200
LONGEST_INLINE = 1_000_000


class Family(NamedTuple):
    """The names that one call has made."""

    age: int
    are_unknown: bool
    names: tuple[str, ...]
    are_numbered: bool


class Node:
    parts: Sequence[Node] = ()

    def brief(self) -> str:
        text = Spelling([self], is_brief=True).texts[0]
        return text if len(text) <= LONGEST_PART else text[:LONGEST_PART] + "..."

    def __reduce__(self) -> tuple[Any, ...]:
        nodes = list(bottom_up([self]))
        places = {node: place for place, node in enumerate(nodes)}
        rows = [(type(node), {**vars(node), "parts": [places[part] for part in node.parts]}) for node in nodes]
        return _rebuilt, (rows,)


def _rebuilt(rows: list[tuple[type[Node], dict[str, Any]]]) -> Node:
    nodes: list[Node] = []
    for kind, fields in rows:
        node = kind.__new__(kind)
        vars(node).update(fields, parts=[nodes[place] for place in fields["parts"]])
        nodes.append(node)
    return nodes[-1]


class Name(Node):
    def __init__(self, name: str, family: Family) -> None:
        self.name, self.family = name, family


class Sum(Node):
    def __init__(self, terms: list[tuple[Fraction, Node]], constant: Fraction = Fraction(0)) -> None:
        self.factors = [factor for factor, _ in terms]
        self.parts = [part for _, part in terms]
        self.constant = constant


class Product(Node):
    def __init__(self, left: Node, right: Node) -> None:
        self.parts = [left, right]


class Call(Node):
    """Without a name it is a point."""

    def __init__(self, name: str, arguments: list[Node]) -> None:
        self.name, self.parts = name, arguments


def bottom_up(roots: Sequence[Node]) -> Iterator[Node]:
    """Each node once, after its parts."""
    seen: set[Node] = set()
    waiting = [(root, False) for root in reversed(roots)]
    while waiting:
        node, is_ready = waiting.pop()
        if is_ready:
            yield node
        elif node not in seen:
            seen.add(node)
            waiting.append((node, True))
            waiting.extend((part, False) for part in reversed(node.parts))


class Spelling:
    """The texts of some roots, and the definitions that they use."""

    def __init__(self, roots: Sequence[Node], is_inline: bool = False, is_brief: bool = False) -> None:
        nodes = list(bottom_up(roots))
        self.families = sorted({id(node.family): node.family for node in nodes if isinstance(node, Name)}.values())
        self.dimension = next((len(node.parts) for node in nodes if _is_point(node)), None)
        self.definitions: dict[str, str] = {}
        uses = Counter(part for node in nodes for part in node.parts) + Counter(roots)
        # A sum that only one other sum uses is written as a part of that one.
        summands = (part for node in nodes if isinstance(node, Sum) for part in node.parts)
        self._merged = {part for part in summands if isinstance(part, Sum) and (uses[part] == 1 or not part.parts)}
        self._texts: dict[Node, str] = {}
        prefix = self._unused_prefix()
        for node in nodes:
            if node in self._merged and node.parts:
                continue
            text = self._text(node)
            if is_brief:
                text = text[: LONGEST_PART + 1]
            elif is_inline and len(text) > LONGEST_INLINE:
                raise InputError("the expression is too long for one line", "state the claim with polycheck.claim")
            elif (
                not is_inline and len(text) > LONGEST_PART and node.parts and not _is_point(node) and node not in roots
            ):
                name = f"{prefix}{len(self.definitions) + 1}"
                self.definitions[name], text = text, name
            self._texts[node] = text
        self.texts = [self._texts[root] for root in roots]

    def names(self, are_unknown: bool) -> list[str]:
        wanted = (family for family in self.families if family.are_unknown == are_unknown)
        owners: dict[str, Family] = {}
        for family in wanted:
            for name in family.names:
                # Who has written one name twice means one thing by it. Who has only counted may not.
                owner = owners.setdefault(name, family)
                if owner != family and (owner.are_numbered or family.are_numbered):
                    cause = f"two calls of {'unknowns' if are_unknown else 'variables'} have both made {name}"
                    raise InputError(cause, 'make them in one call, or name them: [f"d{i}" for i in range(3)]')
        return list(owners)

    def _unused_prefix(self) -> str:
        prefix = "part_"
        while any(name.startswith(prefix) for family in self.families for name in family.names):
            prefix += "_"
        return prefix

    def _text(self, node: Node) -> str:
        if isinstance(node, Name):
            return node.name
        if isinstance(node, Sum):
            return self._sum(node)
        if isinstance(node, Call):
            arguments = ", ".join(self._texts[part] for part in node.parts)
            return f"{node.name}({arguments})" if node.name else f"[{arguments}]"
        return "*".join(map(self._factor, node.parts))

    def _factor(self, node: Node) -> str:
        return f"({self._texts[node]})" if isinstance(node, Sum) else self._texts[node]

    def _sum(self, whole: Sum) -> str:
        terms, constant = [], Fraction(0)
        waiting: list[tuple[Fraction, Node]] = [(Fraction(1), whole)]
        while waiting:
            factor, node = waiting.pop()
            if isinstance(node, Sum) and (node is whole or node in self._merged):
                constant += factor * node.constant
                waiting.extend((factor * inner, part) for inner, part in zip(node.factors[::-1], node.parts[::-1]))
            else:
                size = "" if abs(factor) == 1 else spelt(abs(factor)) + "*"
                terms.append(("- " if factor < 0 else "+ ") + size + self._factor(node))
        if constant or not terms:
            terms.append(("- " if constant < 0 else "+ ") + spelt(abs(constant)))
        text = " ".join(terms)
        return text[2:] if text[0] == "+" else "-" + text[2:]


def _is_point(node: Node) -> bool:
    return isinstance(node, Call) and not node.name


def inline(node: Node) -> str:
    """One expression without definitions."""
    return Spelling([node], is_inline=True).texts[0]
