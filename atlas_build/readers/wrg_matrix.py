"""Many WRG rows at once: rows of one layout are a matrix of bytes, and a field is a slice of it.

Each function also says which rows it could read. The rest are for `wrg_line` to read or refuse.
"""

import numpy as np
from numpy.typing import NDArray

from atlas_build.readers.wrg_line import HEAD_FIELDS, SECTOR_WIDTH, WrgRow
from calc.arrays import Bools

Bytes = NDArray[np.uint8]

_BLANK, _TAB, _MINUS, _POINT, _COMMA, _ZERO = b" \t-.,0"
_MAX_EXACT_DIGITS = 15


def parse_matrix(matrix: Bytes, template: WrgRow) -> tuple[NDArray[np.float64], NDArray[np.uint16], Bools]:
    """Read rows [row, column] that are laid out as `template` is.

    Returns:
        The head [field, row]; the sectors [row, frequency or A or k, sector]; which rows were read.
    """
    first, end = template.head_spans[0][0], template.head_spans[-1][1]
    count = int(template.head[-1])
    columns = np.ascontiguousarray(matrix[:, :end].T)
    head = np.empty((len(HEAD_FIELDS), len(matrix)))
    sectors, valid = _sectors(matrix[:, end : end + count * SECTOR_WIDTH], count)
    for index, ((start, stop), (_, minimum, maximum)) in enumerate(
        zip(template.head_spans, HEAD_FIELDS, strict=True)
    ):
        head[index], readable = _decimals(columns[start:stop])
        valid &= readable & (head[index] >= minimum) & (head[index] <= maximum)
    valid &= head[-1] == count
    valid &= (matrix[:, end + count * SECTOR_WIDTH :] <= _BLANK).all(axis=1)
    if first:  # X must not go on to the left of its columns
        valid &= (columns[first - 1] <= _BLANK) | (columns[first] <= _BLANK)
    return head, sectors, valid


def _decimals(field: Bytes) -> tuple[NDArray[np.float64], Bools]:
    """The right-aligned decimal numbers of a field [column, row]."""
    blank = (field == _BLANK) | (field == _TAB)
    unused = min(int(blank.all(axis=1).argmin()), len(field) - 1)
    field, blank = field[unused:], blank[unused:]
    digits = field - np.uint8(_ZERO)
    is_digit = digits < 10
    point = (field == _POINT) | (field == _COMMA)
    minus = field == _MINUS
    valid = (is_digit | blank | point | minus).all(axis=0)
    if len(field) > _MAX_EXACT_DIGITS or not valid.all():
        return _any_numbers(field)
    valid &= is_digit[-1] & ~((blank[1:] | minus[1:]) & ~blank[:-1]).any(axis=0)
    valid &= point.sum(axis=0, dtype=np.uint8) <= 1

    digits *= is_digit
    value = np.zeros(field.shape[1])
    divisor = np.ones(field.shape[1])
    for column, has_points in enumerate(point.any(axis=1)):
        if has_points:
            divisor[point[column]] = 10.0 ** (len(field) - 1 - column)
        value *= np.where(point[column], 1.0, 10.0) if has_points else 10.0
        value += digits[column]
    divisor[minus.any(axis=0)] *= -1
    # Both are exact integers, so their quotient is the float that `float(text)` gives.
    return value / divisor, valid


def _any_numbers(field: Bytes) -> tuple[NDArray[np.float64], Bools]:
    """Slower, for exponents and long fields."""
    rows = field.shape[1]
    try:
        values = np.ascontiguousarray(field.T).view(f"S{len(field)}")[:, 0].astype(np.float64)
    except ValueError:
        return np.zeros(rows), np.zeros(rows, np.bool_)
    return values, (field[-1] > _BLANK) & ((field >= _BLANK) & (field != ord("_"))).all(axis=0)


def _sectors(tail: Bytes, count: int) -> tuple[NDArray[np.uint16], Bools]:
    """Whole numbers of up to four digits, each read as one 32-bit word whose low byte is its first."""
    rows = len(tail)
    fields = tail.reshape(rows, count, SECTOR_WIDTH)
    words = np.empty((rows, 3, count), "<u4")
    for index, start in enumerate((0, 4, 9)):
        words[:, index] = fields[:, :, start : start + 4].view("<u4")[:, :, 0]
    text = words.view(np.uint8)
    is_digit = text - np.uint8(_ZERO) < 10
    digit_bytes = is_digit.view("<u4")
    invalid = (~is_digit & (text != _BLANK)).view("<u4")
    invalid |= (digit_bytes << 8 | 0x01000000) & ~digit_bytes  # a blank after a digit, or at the end
    invalid[:, 2] |= fields[:, :, 8] != _BLANK
    valid = ~invalid.any(axis=(1, 2)) if invalid.any() else np.ones(rows, np.bool_)

    words &= 0x0F0F0F0F  # digits become their values, and blanks 0
    pairs = (words * 10 + (words >> 8)) & 0x00FF00FF
    return (pairs * 100 + (pairs >> 16)).astype(np.uint16), np.asarray(valid)
