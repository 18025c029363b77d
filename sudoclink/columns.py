"""Columns that hold each distinct value once, so that work on values is done once for each."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, repeat, starmap
from operator import attrgetter
from typing import Any, Generic, SupportsIndex, TypeVar, overload

import numpy as np
from numpy.typing import DTypeLike, NDArray

from sudoclink.arrays import Ints, Pairs, bounds_of, factorise, ints, number, spread

_Value = TypeVar("_Value")
_Result = TypeVar("_Result")
_Record = TypeVar("_Record")

_BETWEEN = "\0"


class Rows(Sequence[_Value]):
    """A sequence that builds each item when it is asked for."""

    def row(self, row: int) -> _Value:
        raise NotImplementedError

    @overload
    def __getitem__(self, row: SupportsIndex) -> _Value: ...
    @overload
    def __getitem__(self, row: slice) -> list[_Value]: ...
    def __getitem__(self, row: SupportsIndex | slice) -> _Value | list[_Value]:
        rows = range(len(self))[row]
        return list(map(self.row, rows)) if isinstance(rows, range) else self.row(rows)


@dataclass(frozen=True, eq=False)
class Column(Rows[_Value]):
    """Two rows have the same code exactly when they have the same value."""

    codes: Ints
    values: Sequence[_Value]

    @classmethod
    def of(cls, values: Iterable[_Value]) -> "Column[_Value]":
        return cls(*number(values))

    @classmethod
    def of_distinct(cls, values: Sequence[_Value]) -> "Column[_Value]":
        return cls(np.arange(len(values)), values)

    @classmethod
    def filled(cls, value: _Value, size: int) -> "Column[_Value]":
        return cls(np.zeros(size, np.int64), [value])

    @staticmethod
    def combine(function: Callable[..., _Result], *columns: "Column[Any]") -> "Column[_Result]":
        """`map` over several columns, once for each combination that occurs."""
        combined = columns[0].codes
        for column in columns[1:]:
            if len(column.values) > 1:
                combined = factorise(combined * len(column.values) + column.codes)[1]
        kinds, combined = factorise(combined)
        example = np.empty(len(kinds), np.int64)
        example[combined] = np.arange(len(combined))
        arguments = zip(*(column.take(example) for column in columns), strict=True)
        return Column.of(starmap(function, arguments)).take(combined)

    def __len__(self) -> int:
        return len(self.codes)

    def __iter__(self) -> Iterator[_Value]:
        return map(self.values.__getitem__, self.codes.tolist())

    def row(self, row: int) -> _Value:
        value: _Value = self.values[self.codes[row]]
        return value

    def __reduce__(self) -> tuple[Any, ...]:
        codes = self.codes.astype(np.min_scalar_type(-len(self.values) - 1))
        return _unpacked_column, (codes, _packed(self.values))

    def take(self, rows: Ints) -> "Column[_Value]":
        return Column(self.codes[rows], self.values)

    def compact(self) -> "Column[_Value]":
        """The same rows, without the values that none of them has."""
        if len(self.values) == 1 and len(self.codes):
            return self
        used, codes = factorise(self.codes)
        if len(used) == len(self.values):
            return self
        return Column(codes, list(map(self.values.__getitem__, used.tolist())))

    def map(self, function: Callable[[_Value], _Result]) -> "Column[_Result]":
        used = self.compact()
        return Column.of(map(function, used.values)).take(used.codes)

    def array(self, function: Callable[[_Value], object], kind: DTypeLike = bool) -> NDArray[Any]:
        """A number or a flag for each row."""
        used = self.compact()
        found: NDArray[Any] = np.fromiter(map(function, used.values), kind)[used.codes]
        return found

    def numbers(self, function: Callable[[_Value], Iterable[int]]) -> Pairs:
        """Any number of integers for each row: the row of each, and the integer."""
        used = self.compact()
        lists = list(map(tuple, map(function, used.values)))
        bounds = bounds_of(np.fromiter(map(len, lists), np.int64, len(lists)))
        row, place = spread(bounds[used.codes], bounds[used.codes + 1])
        return row, np.fromiter(chain.from_iterable(lists), np.int64, bounds[-1])[place]

    def replacing(self, rows: Ints, values: Iterable[_Value]) -> "Column[_Value]":
        """The same column with other values in some rows."""
        if not len(rows):
            return self
        whole, codes = Column.of(chain(self.values, values)), self.codes.copy()
        codes[rows] = len(self.values) + np.arange(len(rows))
        return whole.take(codes).compact()


def _packed(values: Sequence[Any]) -> tuple[type | None, Any]:
    """A pickle is several times quicker with one text for many, and named tuples by field."""
    kinds = set(map(type, values)) if isinstance(values, list | tuple) else ()
    kind = next(iter(kinds)) if len(kinds) == 1 else None
    if kind is str and (text := _BETWEEN.join(values)).count(_BETWEEN) < len(values):
        return str, text
    if getattr(kind, "_fields", ()):
        return kind, list(map(_packed, zip(*values, strict=True)))
    return None, values


def _unpacked(kind: type | None, packed: Any) -> Any:
    if kind is None or kind is str:
        return packed.split(_BETWEEN) if kind else packed
    rows = zip(*starmap(_unpacked, packed), strict=True)
    return list(map(tuple.__new__, repeat(kind), rows))


def _unpacked_column(codes: Ints, values: tuple[type | None, Any]) -> Column[Any]:
    return Column(ints(codes), _unpacked(*values))


def fields_of(records: Sequence[object], names: Iterable[str]) -> dict[str, Column[Any]]:
    return {name: Column.of(map(attrgetter(name), records)) for name in names}


@dataclass(frozen=True, eq=False)
class Records(Rows[_Record], Generic[_Record]):
    """Records of one class, as a column for each field, in the order that the class takes them."""

    kind: Callable[..., _Record]
    columns: Mapping[str, Column[Hashable]]

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def __iter__(self) -> Iterator[_Record]:
        return map(self.kind, *self.columns.values())

    def row(self, row: int) -> _Record:
        return self.kind(*[column.values[column.codes[row]] for column in self.columns.values()])

    def column(self, field: str) -> Column[Any]:
        return self.columns[field]

    def take(self, rows: Ints) -> "Records[_Record]":
        """Some records, holding nothing of the others."""
        columns = {
            name: Column.filled(column.values[0], len(rows))
            if len(column.values) == 1 and len(rows)
            else column.take(rows).compact()
            for name, column in self.columns.items()
        }
        return Records(self.kind, columns)
