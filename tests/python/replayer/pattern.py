"""Two sums over the permutations of a term's letters, A and the atom's total, found without listing them."""

from __future__ import annotations

from collections import Counter
from math import factorial

from .log import Log, Undecided

MAX_DEALS_KEPT = 1_000_000

Pair = tuple[int, int]
Table = list[list[tuple[int, int]]]  # For two letters, how often their pair stands on the left and on the right.


def tabulate(left: list[Pair], right: list[Pair], letters: int) -> Table:
    table = [[(0, 0)] * letters for _ in range(letters)]
    for a, b in {*left, *right}:
        table[a][b] = table[b][a] = (left.count((a, b)), right.count((a, b)))
    return table


def can_map_next(source: Table, target: Table, images: list[int], image: int) -> bool:
    """Whether the first letter that has no image yet can have this one."""
    row, image_row = source[len(images)], target[image]
    if image in images or sorted(row) != sorted(image_row):  # Unlike rows would fail too, but only much later.
        return False
    return all(row[letter] == image_row[other] for letter, other in enumerate([*images, image]))


def extends(log: Log, source: Table, target: Table, images: list[int]) -> bool:
    """Whether the images of the first letters extend to a permutation that turns the source into the target."""
    if len(images) == len(source):
        return True
    log.spend(len(source) ** 2)
    for image in range(len(source)):
        if can_map_next(source, target, images, image) and extends(log, source, target, [*images, image]):
            return True
    return False


def count_automorphisms(log: Log, sides: list[list[Pair]], letters: int) -> int:
    left, right = sides
    table, swapped = tabulate(left, right, letters), tabulate(right, left, letters)
    count = 1
    for letter in range(letters):
        fixed = list(range(letter))
        candidates = [image for image in range(letter, letters) if can_map_next(table, table, fixed, image)]
        count *= sum(extends(log, table, table, [*fixed, image]) for image in candidates)
    return 2 * count if table != swapped and extends(log, table, swapped, []) else count


def next_deals(sides: list[list[Pair]], letters: int, dealt: int, remaining: int) -> list[tuple[int, int, int, int]]:
    """The ways to deal one of the remaining letters, where a set of used letters is a bit mask.

    Each is the set after it, the number of such letters, and how many pairs it gives a worth on the left and the right.
    """
    left, right = ([(a, b) for a, b in side if not (dealt >> a | dealt >> b) & 1] for side in sides)
    deals = []
    for letter in range(letters):
        if not dealt >> letter & 1:
            on_left, on_right = sum(letter in pair for pair in left), sum(letter in pair for pair in right)
            deals.append((dealt | 1 << letter, 1, on_left, on_right))
    if remaining > len(deals):
        deals.append((dealt, remaining - len(deals), 0, 0))  # The unused letters.
    return deals


def sum_over_permutations(log: Log, sides: list[list[Pair]], letters: int, point: list[int]) -> int:
    """The atom is R + max(L - R, 0), so a deal is remembered only by its set of letters and by L - R so far."""
    least, remaining = min(point), len(point)
    total = factorial(remaining) * len(sides[0]) * least
    deals = {0: Counter({0: 1})}
    for coordinate in sorted((x - least for x in point if x != least), reverse=True):
        following: dict[int, Counter[int]] = {}
        kept = 0
        for dealt, differences in deals.items():
            log.spend(letters * (len(sides[0]) + len(differences) * (2 + coordinate.bit_length() // 32)))
            for after, ways, on_left, on_right in next_deals(sides, letters, dealt, remaining):
                total += sum(differences.values()) * ways * factorial(remaining - 1) * on_right * coordinate
                counts = following.setdefault(after, Counter())
                kept -= len(counts)
                for difference, count in differences.items():
                    counts[difference + (on_left - on_right) * coordinate] += ways * count
                kept += len(counts)
            if kept > MAX_DEALS_KEPT:
                raise Undecided("the point needs more memory than this replayer allows")
        deals, remaining = following, remaining - 1
    for differences in deals.values():
        total += factorial(remaining) * sum(count * max(difference, 0) for difference, count in differences.items())
    return total
