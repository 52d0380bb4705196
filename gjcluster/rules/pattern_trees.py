"""What can be read off a pattern's tree, and the trees that can be made from it."""

from collections import Counter
from functools import reduce
from itertools import accumulate, product

from gjcluster.automata.expressions import Chain, Choice, Node, Place, Repeat, place_count
from gjcluster.base.limits import ASTRONOMICAL
from gjcluster.rules.rule import ListSize


def _followed(first: ListSize, second: ListSize) -> ListSize:
    letters = first.letters * second.words + second.letters * first.words
    return ListSize(min(first.words * second.words, ASTRONOMICAL), min(letters, ASTRONOMICAL))


def _together(sizes: list[ListSize]) -> ListSize:
    return ListSize(sum(size.words for size in sizes), sum(size.letters for size in sizes))


def list_size(node: Node) -> ListSize | None:
    """The ways to match, and their letters. None if there is no end to them."""
    total = ListSize(1, 0)
    match node:
        case Place(letters):
            return ListSize(len(letters), len(letters))
        case Chain(nodes) | Choice(nodes):
            sizes = [size for size in map(list_size, nodes) if size is not None]
            if len(sizes) < len(nodes):
                return None
            return _together(sizes) if isinstance(node, Choice) else reduce(_followed, sizes, total)
    if not place_count(node):
        return total
    if node.most is None or (body := list_size(node.body)) is None:
        return None
    powers = list(accumulate([body] * node.most, _followed, initial=total))
    return _together(powers[node.least :])


def matches(node: Node) -> set[str]:
    """For a node that has a `list_size`, and so no more matches than that."""
    match node:
        case Place(letters):
            return set(letters)
        case Choice(options):
            return set().union(*map(matches, options))
        case Chain(parts):
            if list_size(node) == (0, 0):  # one part matches nothing, and the others may be huge
                return set()
            return set(map("".join, product(*map(matches, parts))))
    if not place_count(node):
        return {""}
    body = matches(node.body)
    counts = range(node.least, node.copies + 1)
    return {"".join(parts) for count in counts for parts in product(body, repeat=count)}


def _joined_lengths(first: Counter[int], second: Counter[int]) -> Counter[int]:
    counts = Counter[int]()
    for (a, ways), (b, more) in product(first.items(), second.items()):
        counts[a + b] += ways * more
    return counts


def lengths(node: Node) -> Counter[int]:
    """The ways to match, by length. For a node that has a `list_size`."""
    empty = Counter({0: 1})
    match node:
        case Place(letters):
            return Counter({1: len(letters)})
        case Chain(parts):
            return reduce(_joined_lengths, map(lengths, parts), empty)
        case Choice(options):
            return sum(map(lengths, options), Counter())
    if not place_count(node):
        return empty
    powers = list(accumulate([lengths(node.body)] * node.copies, _joined_lengths, initial=empty))
    return sum(powers[node.least :], Counter())


def shortest(node: Node) -> int:
    """No match has fewer letters."""
    match node:
        case Place():
            return 1
        case Chain(parts):
            return sum(map(shortest, parts))
        case Choice(options):
            return min(map(shortest, options))
    return node.least * shortest(node.body)


def within(node: Node, length: int) -> Node:
    """Without the options and counts that need more letters. `length` is at least `shortest`."""
    match node:
        case Place():
            return node
        case Chain(parts):
            spare = length - shortest(node)
            return Chain(tuple(within(part, shortest(part) + spare) for part in parts))
        case Choice(options):
            return Choice(tuple(within(o, length) for o in options if shortest(o) <= length))
    each, most = shortest(node.body), node.most
    if each > length:
        return Chain(())
    if each and most is not None:
        most = min(most, length // each)
    return Repeat(within(node.body, length), node.least, most)


def backward(node: Node) -> Node:
    match node:
        case Place():
            return node
        case Chain(parts):
            return Chain(tuple(map(backward, reversed(parts))))
        case Choice(options):
            return Choice(tuple(map(backward, options)))
    return node._replace(body=backward(node.body))


def narrowed(node: Node, slack: int) -> Node:
    """Some of the matches: those in which no count is more than `slack` above its least."""
    match node:
        case Place():
            return node
        case Chain(nodes) | Choice(nodes):
            return type(node)(tuple(narrowed(part, slack) for part in nodes))
    most = None if node.most is None else min(node.most, node.least + slack)
    return Repeat(narrowed(node.body, slack), node.least, most)


def beginning(node: Node, parts: int) -> Node:
    """A pattern that matches a prefix of each match."""
    return Chain(node.parts[:parts]) if isinstance(node, Chain) else node


def ending(node: Node, parts: int) -> Node:
    return backward(beginning(backward(node), parts))
