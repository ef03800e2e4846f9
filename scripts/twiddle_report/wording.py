"""Numbers, units and lists as a reader expects them."""

import math
import re
from collections.abc import Sequence

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_TIME_UNITS = [("s", 1e9), ("ms", 1e6), ("µs", 1e3), ("ns", 1.0), ("ps", 1e-3)]
_BYTE_UNITS = [("GiB", 2.0**30), ("MiB", 2.0**20), ("KiB", 2.0**10), ("B", 1.0)]


def power(base: int, exponent: int) -> str:
    return f"{base}{str(exponent).translate(_SUPERSCRIPTS)}"


def scientific(value: float) -> str:
    if value == 0 or not math.isfinite(value):
        return f"{value:g}"
    mantissa, exponent = f"{value:.1e}".split("e")
    return ("" if mantissa == "1.0" else f"{float(mantissa):g}×") + power(10, int(exponent))


def number(value: float, digits: int = 3) -> str:
    """Rounded to significant digits, with an exponent only if it is very large or small."""
    rounded = float(f"{value:.{digits}g}")
    if not 1e-4 <= abs(rounded) < 1e7:
        return scientific(value)
    return f"{rounded:.0f}" if abs(rounded) >= 10**digits else f"{rounded:g}"


def _with_unit(value: float, units: Sequence[tuple[str, float]]) -> str:
    name, size = next((unit for unit in units if value >= 0.9995 * unit[1]), units[-1])
    return f"{number(value / size)} {name}"


def duration(nanoseconds: float) -> str:
    return _with_unit(nanoseconds, _TIME_UNITS) if nanoseconds else "0 ns"


def memory(size: float) -> str:
    return _with_unit(size, _BYTE_UNITS)


def ratio(value: float) -> str:
    if value < 0.001:
        return f"1/{number(1 / value, 2)}"
    return f"{value:.2f}×" if 0.1 <= value < 10 else f"{number(value, 2 if value < 1 else 3)}×"


def ratio_span(values: Sequence[float]) -> str:
    low, high = ratio(min(values)), ratio(max(values))
    return low if low == high else f"{low} to {high}"


def size(n: int) -> str:
    return power(2, n.bit_length() - 1) if n > 65536 and n.bit_count() == 1 else str(n)


def lengths(text: str) -> str:
    """As in "64×64" for "64x64", with large powers of two as such."""
    return re.sub(r"(?<=[\dN])x(?=[\dN])", "×", re.sub(r"\d+", lambda found: size(int(found[0])), text))


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def listing(items: Sequence[str], most: int = 6) -> str:
    """As in "a, b and c", or "a, b and 5 more"."""
    shown = list(items) if len(items) <= most else [*items[: most - 1], f"{len(items) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def printable(text: str) -> str:
    """One line that every output can hold: control characters and lone surrogates are spelled out."""
    if text.isprintable():
        return text
    spaced = " ".join(text.split())
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in spaced)
