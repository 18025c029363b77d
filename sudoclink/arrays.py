"""Idioms on flat arrays, which let many small groups be worked on in one go.

SciPy is slow to import, so the few functions that need it import it themselves.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import count, pairwise
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

if TYPE_CHECKING:
    from scipy.sparse import csr_array

Ints = NDArray[np.int64]
Floats = NDArray[np.floating[Any]]
Flags = NDArray[np.bool_]
Hashes = NDArray[np.uint64]
Levels = NDArray[np.int8]
Pairs = tuple[Ints, Ints]
EdgeArrays = tuple[Ints, Ints, Levels]

NOBODY = -1
"""The number of what is absent."""
NO_INTS: Ints = np.empty(0, np.int64)
CHUNK = 1 << 20
"""How many pairs are held at once."""

_HALF = 32
_FEW, _MANY = 200, 5000
_CACHED = 1 << 15
"""Arrays of so many numbers stay in the processor's cache."""
_BYTE_MASKS = np.array([(1 << 8 * size) - 1 for size in range(9)], np.uint64)
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)

_Value = TypeVar("_Value", bound=Hashable)


# Numbering


def ints(values: ArrayLike) -> Ints:
    return np.asarray(values, dtype=np.int64)


class Numbering(defaultdict[_Value, int]):
    """Gives each value that it is asked about the next number, unless it has one."""

    def __init__(self) -> None:
        super().__init__(count().__next__)

    def of(self, values: Iterable[_Value]) -> Ints:
        return np.fromiter(map(self.__getitem__, values), np.int64)


def number(values: Iterable[_Value]) -> tuple[Ints, list[_Value]]:
    """A number for each value, by first appearance, and the distinct values."""
    numbering = Numbering[_Value]()
    return numbering.of(values), list(numbering)


def number_words(text: str) -> tuple[Ints, list[str]]:
    """A number for each part of `text.split(" ")`, and the distinct parts.

    Millions of words are told apart by 64-bit hashes, and never become objects.
    """
    data = text.encode(errors="surrogatepass") + b" " * 8
    ends = np.flatnonzero(np.frombuffer(data, np.uint8)[:-7] == ord(" "))
    starts = np.append(0, ends[:-1] + 1)
    eights = np.ndarray(len(data) - 7, "<u8", data, strides=1)
    hashes = ends - starts
    for strip in range(0, len(starts), _CACHED):
        word = np.arange(strip, min(strip + _CACHED, len(starts)))
        at, left = starts[word], hashes[word]
        hashes[word] = scramble(left).view(np.int64)
        while len(word):
            eight = eights[at] & _BYTE_MASKS.take(left, mode="clip")
            hashes[word] = scramble(hashes[word] ^ eight.view(np.int64)).view(np.int64)
            longer = np.flatnonzero(left > 8)
            word, at, left = word[longer], at[longer] + 8, left[longer] - 8
    kinds = distinct(hashes)
    numbers, example = places(kinds, hashes), np.empty(len(kinds), np.int64)
    example[numbers] = np.arange(len(numbers))
    parts = zip(starts[example].tolist(), ends[example].tolist(), strict=True)
    return numbers, [data[start:end].decode(errors="surrogatepass") for start, end in parts]


def factorise(items: Ints) -> tuple[Ints, Ints]:
    """The sorted distinct items, and the place of each item among them."""
    if len(items) and items.min() >= 0 and items.max() < 4 * len(items):
        present = np.bincount(items) > 0
        kinds = np.flatnonzero(present)
        place = np.empty(len(present), np.int64)
        place[kinds] = np.arange(len(kinds))
        return kinds, place.take(items)
    if len(items) <= _FEW:
        kinds = distinct(items)
        return kinds, np.searchsorted(kinds, items)
    order, ordered = in_order(items)
    starts, place = runs(ordered)
    numbers = np.empty_like(place)
    numbers[order] = place
    return ordered.take(starts), numbers


def number_alike(left: Ints, right: Ints) -> tuple[Ints, Ints, int]:
    """Both arrays with their items numbered from 0, and the number of distinct items."""
    items, numbers = factorise(np.concatenate([left, right]))
    return numbers[: len(left)], numbers[len(left) :], len(items)


def renumber(labels: Ints) -> Ints:
    """The same partition, with its classes numbered from 0 by first appearance."""
    _, first, inverse = np.unique(labels, return_index=True, return_inverse=True)
    return ints(np.argsort(np.argsort(first))[inverse])


def scramble(values: Ints) -> Hashes:
    """Well-mixed 64-bit hashes (the SplitMix64 finaliser), the same in every process."""
    mixed = values.astype(np.uint64) + _GOLDEN
    mixed = (mixed ^ (mixed >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.asarray(mixed ^ (mixed >> np.uint64(31)), dtype=np.uint64)


# Sorted sets


def distinct(values: Ints) -> Ints:
    """Sorted and without repeats. Sorting beats the hash table of `np.unique` on integers."""
    ordered = np.sort(values)
    return ordered.compress(_is_new(ordered))


def _is_new(ordered: Ints) -> Flags:
    return np.concatenate(([True], ordered[1:] != ordered[:-1]))[: len(ordered)]


def in_order(keys: Ints) -> Pairs:
    """The positions of the keys in a stable order, and the keys in that order."""
    if not (keys[1:] < keys[:-1]).any():
        return np.arange(len(keys)), keys
    bits = len(keys).bit_length()
    if keys.min() < 0 or int(keys.max()) >> (63 - bits):
        order = np.argsort(keys, kind="stable")
        return order, keys.take(order)
    # Sorting numbers is vectorised, and sorting positions by them much less so.
    both = ints(keys) << bits
    both |= np.arange(len(keys))
    both.sort()
    return both & ((1 << bits) - 1), both >> bits


def runs(labels: Ints) -> Pairs:
    """Where each run of equal labels begins, and the number of each label's run."""
    is_new = _is_new(labels)
    run = is_new.astype(np.int64)
    run[:1] = 0
    return np.flatnonzero(is_new), np.cumsum(run, out=run)


def union(parts: Iterable[Ints]) -> Ints:
    """The sorted distinct items of many arrays, which are never all held at once."""
    merged, waiting, size = NO_INTS, [], 0
    for part in parts:
        waiting.append(part)
        size += len(part)
        if size > CHUNK + len(merged):
            merged, waiting, size = distinct(np.concatenate([merged, *waiting])), [], 0
    return distinct(np.concatenate([merged, *waiting]))


def places(keys: Ints, wanted: Ints) -> Ints:
    """Where each wanted key first stands among the sorted `keys`, or `NOBODY`."""
    if not len(keys):
        return np.full(len(wanted), NOBODY)
    if len(wanted) < max(_MANY, len(keys) // 2):
        place = np.searchsorted(keys, wanted)
    else:
        # A hash table, which leaves to the binary search only the slots that several keys share.
        bits = len(keys).bit_length() + 2
        slots, rows = _slots(keys, bits), np.arange(len(keys), dtype=np.int32)
        table = np.zeros(1 << bits, np.int32)
        table[slots] = rows
        table[slots.compress(table.take(slots) != rows)] = NOBODY
        place = ints(table.take(_slots(wanted, bits)))
        unsure = np.flatnonzero(place == NOBODY)
        place[unsure] = np.searchsorted(keys, wanted.take(unsure))
    found: Ints = (place + 1) * (keys.take(place, mode="clip") == wanted) - 1
    return found


def _slots(keys: Ints, bits: int) -> Ints:
    return ((ints(keys).view(np.uint64) * _GOLDEN) >> np.uint64(64 - bits)).view(np.int64)


def among(wanted: Ints, keys: Ints) -> Flags:
    """Whether each wanted key is one of the sorted `keys`."""
    return places(keys, wanted) >= 0


def locate(wanted: Ints, ordered: Ints) -> tuple[Ints, Ints]:
    """The range that each wanted item takes in a sorted array."""
    return np.searchsorted(ordered, wanted), np.searchsorted(ordered, wanted, "right")


def look_up(keys: Ints, values: Floats, wanted: Ints) -> Floats:
    """The value under each wanted key, or 0. `keys` is sorted."""
    if not len(keys):
        return np.zeros(len(wanted))
    place = places(keys, wanted)
    return np.where(place == NOBODY, 0.0, values.take(place))


# Groups


def totals(group: Ints, values: Floats | Ints | Flags, size: int = 0) -> Floats:
    return np.bincount(group, values, size).astype(np.float64, copy=False)


def whole_totals(group: Ints, values: Ints, size: int = 0) -> Ints:
    return ints(totals(group, values, size))


def greatest(group: Ints, values: Floats, size: int, default: float = 0.0) -> Floats:
    result = np.full(size, default)
    np.maximum.at(result, group, values)
    return result


def best_of(owner: Ints, scores: Floats) -> Floats:
    """For each entry, the highest score among the entries of the same owner."""
    return greatest(owner, scores, owner.max(initial=0) + 1, -np.inf)[owner]


def group_sizes(keys: Ints) -> Ints:
    """For each key, how often it occurs."""
    group = factorise(keys)[1]
    return np.bincount(group).take(group)


def ranks(group: Ints, score: Floats) -> Ints:
    """Each item's place in its group, from 0 for the best score. Ties keep their order."""
    order = np.lexsort((-score, group))
    ordered = group[order]
    result = np.empty(len(group), dtype=np.int64)
    result[order] = np.arange(len(group)) - np.searchsorted(ordered, ordered)
    return result


def best_in_group(group: Ints, score: Floats, keep: int = 1) -> Ints:
    """Positions of the `keep` highest scores in each group; the earlier position wins a tie."""
    score = np.round(score, 9)
    if keep == 1 and len(group) > _FEW and 0 <= group.min() <= group.max() < 8 * len(group):
        size = int(group.max()) + 1
        tops = np.flatnonzero(score == greatest(group, score, size, -np.inf)[group])
        first = np.full(size, len(group))
        np.minimum.at(first, group[tops], tops)
        return first[first < len(group)]
    order = np.lexsort((-score, group))
    ordered = group[order]
    rank = np.arange(len(order)) - np.searchsorted(ordered, ordered)
    return order[rank < keep]


def softmax(group: Ints, score: Floats, size: int) -> Floats:
    odds = np.exp(score - greatest(group, score, size, -np.inf)[group])
    return odds / totals(group, odds, size)[group]


def members(labels: Ints) -> list[list[int]]:
    """The positions of each class, for labels that run from 0 without a gap."""
    order = np.argsort(labels, kind="stable").tolist()
    ends = np.cumsum(np.bincount(labels)).tolist()
    return [order[start:end] for start, end in pairwise([0, *ends])]


def run_starts(labels: Ints) -> Ints:
    """Where each run of equal labels begins."""
    return np.flatnonzero(np.diff(labels, prepend=-1))


# Spans


def spans(starts: Ints, lengths: Ints) -> Pairs:
    """Every position in each span: the number of the span, and the position."""
    owner = np.repeat(np.arange(len(starts)), lengths)
    position = np.repeat(ints(starts - np.cumsum(lengths) + lengths), lengths)
    position += np.arange(len(owner))
    return owner, position


def bounds_of(sizes: Ints) -> Ints:
    """Where each of some lists starts when they lie end to end, and where the last one stops."""
    return np.concatenate(([0], np.cumsum(sizes)))


def take_lists(bounds: Ints, which: Ints) -> Pairs:
    """The bounds of some lists once they alone lie end to end, and the positions of their items."""
    sizes = bounds[which + 1] - bounds[which]
    return bounds_of(sizes), spans(bounds[which], sizes)[1]


def owners(bounds: Ints) -> Ints:
    """The list that each item is in."""
    return np.repeat(np.arange(len(bounds) - 1), np.diff(bounds))


def spread(starts: Ints, stops: Ints) -> Pairs:
    """Every (i, j) with `starts[i] <= j < stops[i]`."""
    return spans(starts, stops - starts)


def batches(costs: Ints, limit: int) -> Iterator[slice]:
    """Consecutive slices that each cost about `limit`, or hold one costlier item."""
    rounds = (np.cumsum(costs) - costs) // limit
    cuts = [0, *(np.flatnonzero(np.diff(rounds)) + 1).tolist(), len(costs)]
    return (slice(start, end) for start, end in pairwise(cuts) if start < end)


def spread_in_chunks(low: Ints, high: Ints) -> Iterator[Pairs]:
    """`spread`, in bounded memory."""
    for part in batches(high - low, CHUNK):
        owner, position = spread(low[part], high[part])
        yield owner + part.start, position


def cross(bounds: Ints, first: Ints, second: Ints) -> tuple[Ints, Ints, Ints]:
    """For each pair of lists, every item of one with every item of the other.

    List n holds the items from `bounds[n]` up to `bounds[n + 1]`.
    Gives the position of the pair of lists, and the two items.
    """
    pair, one = spread(bounds[first], bounds[first + 1])
    row, other = spread(bounds[second[pair]], bounds[second[pair] + 1])
    return pair[row], one[row], other


class Lists(Generic[_Value]):
    """Many short lists, end to end."""

    def __init__(self, lists: Sequence[Sequence[_Value]]) -> None:
        self.sizes = np.fromiter(map(len, lists), np.int64, len(lists))
        self.bounds = bounds_of(self.sizes)
        self.items = [item for items in lists for item in items]
        self.single = bool((self.sizes <= 1).all())

    def of(self, which: Ints) -> Pairs:
        """Each item of some lists: the position in `which`, and the item."""
        return spread(self.bounds[which], self.bounds[which + 1])


# Pairs


def pack(first: Ints, second: Ints) -> Ints:
    """One integer for each pair, which sorts as the pairs do."""
    return (first.astype(np.int64, copy=False) << _HALF) | second


def unpack(pairs: Ints) -> tuple[Ints, Ints]:
    return pairs >> _HALF, pairs & ((1 << _HALF) - 1)


def partners(pairs: Ints, first: int) -> list[int]:
    """What one item is paired with, among sorted pairs."""
    start, stop = pairs.searchsorted((first << _HALF, (first + 1) << _HALF))
    return [pair - (first << _HALF) for pair in pairs[start:stop].tolist()]


def join_pairs(parts: Iterable[Pairs]) -> Pairs:
    firsts, seconds = zip((NO_INTS, NO_INTS), *parts, strict=True)
    return np.concatenate(firsts), np.concatenate(seconds)


def concatenate_edges(parts: Iterable[EdgeArrays]) -> EdgeArrays:
    first, second, level = zip((NO_INTS, NO_INTS, np.zeros(0, np.int8)), *parts, strict=True)
    return np.concatenate(first), np.concatenate(second), np.concatenate(level)


def distinct_pairs(first: Ints, second: Ints) -> Pairs:
    """Sorted, without repeats and without the pairs of an item with itself."""
    return unpack(distinct(pack(first, second)[first != second]))


def equal_pairs(keys: Ints, window: int | None = None) -> Pairs:
    """The pairs of positions that hold equal keys, the lower position first.

    With a window, a position is paired with at most that many of the next ones of its key.
    """
    order, ordered = in_order(keys)
    starts = np.flatnonzero(ordered[1:] == ordered[:-1])
    later = np.searchsorted(ordered, ordered[starts], side="right") - starts - 1
    which, position = spans(starts + 1, later if window is None else np.minimum(later, window))
    return order[starts[which]], order[position]


def pairs_within(labels: Ints) -> Iterator[Pairs]:
    """The pairs i < j that have the same label. The labels are sorted."""
    ends = np.searchsorted(labels, labels, side="right")
    return spread_in_chunks(np.arange(1, len(labels) + 1), ends)


# Sparse matrices


def components(
    size: int, first: Ints, second: Ints, connection: Literal["weak", "strong"] = "weak"
) -> Ints:
    """The component of each of `size` nodes, numbered by first appearance."""
    if not len(first):
        return np.arange(size)
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    graph = coo_array((np.ones(len(first), dtype=bool), (first, second)), shape=(size, size))
    return renumber(ints(connected_components(graph, connection=connection)[1]))


def incidence(rows: Ints, columns: Ints, shape: tuple[int, int]) -> "csr_array":
    """A matrix with a 1 at each of the given places."""
    from scipy.sparse import csr_array

    places = (rows.astype(np.int32), columns.astype(np.int32))
    return ones(csr_array((np.ones(len(rows), dtype=np.float32), places), shape=shape))


def ones(matrix: "csr_array") -> "csr_array":
    """Set every stored entry to 1, in place."""
    matrix.sum_duplicates()
    matrix.data[:] = 1
    return matrix


def row_sizes(matrix: "csr_array") -> Ints:
    return np.diff(matrix.indptr).astype(np.int64)


def row_products(left: "csr_array", right: "csr_array", first: Ints, second: Ints) -> Floats:
    """The dot product of row `first[i]` of one matrix and row `second[i]` of the other."""
    result = np.zeros(len(first))
    cost = row_sizes(left)[first] + row_sizes(right)[second]
    for part in batches(cost, 4_000_000):
        result[part] = left[first[part]].multiply(right[second[part]]).sum(axis=1)
    return result


def rounded_to(values: Floats, step: float) -> Floats:
    """Adding 0 leaves no negative zero, which would be written and hashed apart."""
    return np.round(values / step) * step + 0.0
