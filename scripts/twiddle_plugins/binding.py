"""Which of a kernel's functions can compute a problem, and with what arguments."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

Function = Callable[..., Any]
KINDS = [
    "fft",
    "ifft",
    "rfft",
    "irfft",
    *(f"{name}{type}" for name in ("dct", "dst") for type in "1234"),
    "conv",
    "conv2d",
]


@dataclass(frozen=True)
class Problem:
    """A batch is the first dimension. `shape` is that of the real side of a real transform."""

    kernel: int
    kind: str
    shape: list[int]
    in_shape: list[int]
    out_shape: list[int]
    axes: list[int]
    single: bool
    complex_in: bool
    complex_out: bool
    norm: str
    workers: int
    taps: list[int]
    mode: str


@dataclass(frozen=True)
class Binding:
    function: Function
    options: dict[str, Any]
    takes_out: bool


def _parameters(function: Function) -> dict[str, Any]:
    """Names and defaults, but for the input's."""
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):  # Some compiled functions have no signature.
        return {}
    return {p.name: p.default for p in parameters[1:] if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)}


def _offers(problem: Problem) -> list[tuple[dict[str, Any], bool]]:
    """Each thing that a function can be told, in all its spellings, and whether it must be told."""
    workers = ({"workers": problem.workers}, problem.workers > 1)
    if problem.taps:
        return [({"mode": problem.mode}, problem.mode != "full"), workers]
    lengths = tuple(problem.shape[axis] for axis in problem.axes)
    axes: dict[str, Any] = {"axes": tuple(problem.axes)}
    size: dict[str, Any] = {"s": lengths}
    if len(lengths) == 1:
        axes["axis"], size["n"] = problem.axes[0], lengths[0]
    offers = [(axes, len(problem.shape) > 1), ({"norm": problem.norm}, problem.norm != "backward"), workers]
    if problem.kind == "irfft":
        offers.append((size, lengths[-1] % 2 == 1))
    if problem.kind[-1].isdigit():
        offers.append(({"type": int(problem.kind[-1])}, False))
    return offers


def _bind(function: Function, problem: Problem) -> Binding | str:
    parameters = _parameters(function)
    options = {}
    for spellings, needed in _offers(problem):
        name = next((name for name in spellings if name in parameters), None)
        if name is None:
            if needed:
                return "its function has no parameter " + " or ".join(f"'{name}'" for name in spellings)
        # Where None means what is wanted, saying so again would only cost the function time.
        elif needed or parameters[name] is not None or name not in ("norm", "workers"):
            options[name] = spellings[name]
    return Binding(function, options, "out" in parameters)


def bind(functions: Sequence[Function], problem: Problem) -> Binding | str:
    """The first function that suits, or why the last does not."""
    for function in functions:
        binding = _bind(function, problem)
        if isinstance(binding, Binding):
            break
    return binding
