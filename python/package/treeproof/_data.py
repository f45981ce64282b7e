"""Python's values, to and from the form that the native module reads by a type.

What no type takes becomes `("foreign", words)` and no error yet. So a table may have any columns
that the program does not read, and an error says where the value stands and never what it is.
"""

import dataclasses
import datetime
import enum
import math
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from decimal import Decimal
from typing import Any

from ._errors import LimitError

MAX_DEPTH = 200
# A float is a faithful copy of any numeral of up to 15 digits, and of any whole number below this.
_EXACT_FLOATS = 2.0**53


@dataclasses.dataclass(frozen=True, init=False)
class Variant:
    """A value of a type that a program defines: `Variant("Circle", 3)`."""

    name: str
    fields: tuple[Any, ...]

    def __init__(self, name: str, *fields: Any) -> None:
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "fields", fields)

    def __repr__(self) -> str:
        return f"Variant({', '.join(map(repr, (self.name, *self.fields)))})"


class Lowered:
    """A value that knows its own form as data."""

    __slots__ = ()

    def _lowered(self) -> object:
        raise NotImplementedError


def lower(value: Any, depth: int = 0) -> object:
    """The native form of a value."""
    if depth > MAX_DEPTH:
        raise LimitError(f"a value is nested more than {MAX_DEPTH} deep, or holds itself")
    if value is None or isinstance(value, bool | str | bytes):
        return value
    if isinstance(value, int):
        # `str` refuses a number of over 4,300 digits.
        return "integer", format(Decimal(value), "f")
    if _is_missing(value):
        return None
    if isinstance(value, float | Decimal):
        return _fraction(value)
    if isinstance(value, datetime.date):
        return _date(value)
    if isinstance(value, bytearray) or isinstance(value, memoryview) and value.format == "B":
        return bytes(value)
    if isinstance(value, Lowered):
        return value._lowered()
    if isinstance(value, enum.Enum):
        return value.name
    if _is_instance(value, "numpy", "generic") or _is_instance(value, "numpy", "ndarray"):
        return _of_numpy(value, depth)
    if isinstance(value, Variant):
        return "variant", (value.name, [lower(field, depth + 1) for field in value.fields])
    if (fields := _fields(value)) is not None:
        return _record(fields, depth)
    if (rows := _rows(value)) is not None:
        return [_record(row, depth + 1) for row in rows]
    if isinstance(value, Set):
        return "foreign", "a set, which has no order"
    if isinstance(value, Iterable) and not isinstance(value, os.PathLike):
        items = [lower(item, depth + 1) for item in _items(value)]
        return ("tuple", items) if isinstance(value, tuple) else items
    return _foreign(value)


def _foreign(value: object) -> object:
    return "foreign", f"an object of the class {type(value).__name__}"


def _is_instance(value: object, module: str, name: str) -> bool:
    """Asks without importing: nobody holds a value of a module that is not loaded."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def _is_missing(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    is_nan = isinstance(value, float) and math.isnan(value)
    return is_nan or any(value is getattr(pandas, name, None) for name in ("NA", "NaT"))


def _fraction(number: float | Decimal) -> object:
    if not Decimal(number).is_finite():
        return "foreign", "a number that is not finite"
    if isinstance(number, Decimal):
        return "decimal", str(number)
    if abs(number) >= _EXACT_FLOATS:
        return "foreign", "a float so large that it may have been rounded"
    return "decimal", float.__repr__(number)


def _date(day: datetime.date) -> object:
    has_time = isinstance(day, datetime.datetime) and day.time() != datetime.time()
    if has_time or getattr(day, "nanosecond", None):
        return "foreign", "a date with a time of day"
    return "date", (day.year, day.month, day.day)


def _of_numpy(value: Any, depth: int) -> object:
    """NumPy's own conversion would turn times into counts of nanoseconds."""
    if value.ndim > 0:
        return [lower(item, depth + 1) for item in value]
    if _is_instance(value, "numpy.ma.core", "MaskedConstant"):
        return None
    match value.dtype.kind:
        case "M":
            day = value.astype("datetime64[us]").item()
            return _foreign(value) if isinstance(day, int) else lower(day)
        case "V" if value.dtype.names:
            return _record(((name, value[name]) for name in value.dtype.names), depth)
        case "f" if value.dtype.itemsize != 8:
            is_exact = not abs(value) >= 2.0 ** (sys.modules["numpy"].finfo(value.dtype).nmant + 1)
            return lower(float(str(value))) if is_exact else _foreign(value)
        case "m" | "c":
            return _foreign(value)
    return lower(value.item(), depth + 1)


def _fields(value: Any) -> Iterable[tuple[object, object]] | None:
    if isinstance(value, Mapping):
        return value.items()
    if isinstance(value, tuple) and hasattr(value, "_fields"):
        return zip(value._fields, value, strict=True)
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return ((it.name, getattr(value, it.name)) for it in dataclasses.fields(value))
    return None


def _record(fields: Iterable[tuple[object, object]], depth: int) -> object:
    return "record", [(str(name), lower(value, depth + 1)) for name, value in fields]


def _rows(table: Any) -> Iterator[Iterable[tuple[object, object]]] | None:
    """The rows of a data frame, with two columns of one name kept apart."""
    if _is_instance(table, "pandas", "DataFrame"):
        names = [name for name in table.index.names if name and name not in table.columns]
        columns = [table.index.get_level_values(name) for name in names]
        names, columns = [*names, *table.columns], [*columns, *(it for _, it in table.items())]
    elif _is_instance(table, "polars", "DataFrame"):
        names, columns = table.columns, table.get_columns()
    elif _is_instance(table, "pyarrow", "Table"):
        names, columns = table.column_names, table.columns
    else:
        return None
    rows = zip(*map(_items, columns), strict=True) if names else [()] * len(table)
    return (zip(names, row, strict=True) for row in rows)


def _items(values: Any) -> Iterable[object]:
    return values.to_pylist() if hasattr(values, "to_pylist") else values  # type: ignore[no-any-return]


def lift(data: Any, tree: Callable[[str], object]) -> Any:
    """The value of a native form. `tree` reads a dag."""
    if isinstance(data, list):
        return [lift(item, tree) for item in data]
    match data:
        case "integer", numeral:
            return int(Decimal(numeral))
        case "decimal", numeral:
            return Decimal(numeral)
        case "date", parts:
            return datetime.date(*parts)
        case "tuple", items:
            return tuple(lift(items, tree))
        case "record", fields:
            return {name: lift(value, tree) for name, value in fields}
        case "variant", (name, fields):
            return Variant(name, *lift(fields, tree))
        case "tree", dag:
            return tree(dag)
    return data
