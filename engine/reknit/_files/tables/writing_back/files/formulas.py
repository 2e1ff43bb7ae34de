"""What a simple formula gives, now that the cells around it have changed."""

import ast
import math
import operator
import re
from collections.abc import Callable

from openpyxl.utils import column_index_from_string

from reknit._files.tables.writing_back.files.edits import Cell
from reknit._files.tables.writing_back.files.worksheet import Worksheet

_REFERENCE = re.compile(r"(?<![\w!.$])\$?([A-Z]{1,3})\$?([0-9]{1,7})(?![\w(!])")
_OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_LONGEST = 300
# Less than a second, where the unit is a day.
_TOLERANCE = 5e-6


def cells_in(formula: str) -> set[Cell]:
    return set(map(_cell, _REFERENCE.finditer(formula)))


def still_holds(formula: str, cell: Cell, sheet: Worksheet) -> bool:
    """A formula that cannot be worked out is not known to hold."""
    stored, result = sheet.get(cell), worked_out(formula, sheet)
    return result is not None and stored.kind == "n" and abs(result - float(stored.value or "nan")) < _TOLERANCE


def worked_out(formula: str, sheet: Worksheet) -> float | None:
    """Only arithmetic, TIME, MIN and MAX are known."""

    def number(reference: re.Match[str]) -> str:
        stored = sheet.get(_cell(reference))
        is_known = stored.kind == "n" and (stored.value or not stored.formula)
        return f"({float(stored.value or 0)})" if is_known else "unknown"

    try:
        text = _REFERENCE.sub(number, formula[1:].strip()) if len(formula) <= _LONGEST else ""
        result = _value(ast.parse(text, mode="eval").body)
    except (ValueError, SyntaxError, ArithmeticError, RecursionError, MemoryError):
        return None
    return result if math.isfinite(result) else None


def _cell(reference: re.Match[str]) -> Cell:
    return int(reference[2]), column_index_from_string(reference[1]) - 1


def _value(node: ast.expr) -> float:
    match node:
        case ast.Constant(int(value) | float(value)):
            return float(value)
        case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, operand):
            return _value(operand) * (-1 if isinstance(sign, ast.USub) else 1)
        case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
            return _OPERATORS[type(sign)](_value(left), _value(right))
        case ast.Call(ast.Name("TIME"), [hours, minutes, seconds]):
            return (3600 * int(_value(hours)) + 60 * int(_value(minutes)) + int(_value(seconds))) / 86_400 % 1
        case ast.Call(ast.Name("MIN" | "MAX" as name), arguments):
            return (min if name == "MIN" else max)(map(_value, arguments))
    raise ValueError("this is not worked out")
