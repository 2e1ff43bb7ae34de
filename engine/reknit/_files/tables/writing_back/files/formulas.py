"""Whether a formula in a column of times still gives what its cell should say."""

import ast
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
    """Only arithmetic, TIME, MIN and MAX are worked out. Any other formula is not known to hold."""

    def number(at: Cell) -> float:
        stored = sheet.get(at)
        return float(stored.value or (0 if at != cell else "")) if stored.kind == "n" else float("nan")

    try:
        text = _REFERENCE.sub(lambda match: f"({number(_cell(match))})", formula[1:].strip())
        return len(formula) <= _LONGEST and abs(_value(ast.parse(text, mode="eval").body) - number(cell)) < _TOLERANCE
    except (ValueError, SyntaxError, ArithmeticError, RecursionError, MemoryError):
        return False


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
