"""What the program calls: `load`, `refusal` and `plan`. Requests and answers are JSON.

Nothing that a user's code raises gets past these functions.
"""

import ctypes
import functools
import json
import math
import os
import sys
import traceback
import types
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .binding import KINDS, Binding, Function, Problem, bind

# Standard output is the program's.
sys.stdout = sys.stderr

_ONE_POINT = np.zeros(1, complex)
# By number. The first does nothing, and serves to measure the cost of a call.
_kernels: list[dict[str, list[Function]]] = [{"fft": [lambda x: _ONE_POINT]}]
_shown_tracebacks: set[tuple[type, str]] = set()


class MalformedPlugin(Exception):
    pass


def _one_line(text: object) -> str:
    return "".join(c if c.isprintable() else " " for c in str(text))


def _users_traceback(error: BaseException) -> str:
    """Without the first frame, which is this module's."""
    frames = error.__traceback__ and error.__traceback__.tb_next
    return "".join(traceback.format_exception(type(error), error, frames)).rstrip()


def _functions_of(name: object, table: object) -> dict[str, list[Function]]:
    if not isinstance(name, str) or not name or "," in name or name != _one_line(name).strip():
        raise MalformedPlugin(f"the kernel name {name!r} must be text without commas or control characters")
    if not isinstance(table, dict) or not table:
        raise MalformedPlugin(f"kernel '{name}' must be a dict of kinds, such as {{\"fft\": function}}")
    functions = {}
    for kind, given in table.items():
        if kind not in KINDS:
            raise MalformedPlugin(f"kernel '{name}' declares {kind!r}; the kinds are {' '.join(KINDS)}")
        functions[kind] = list(given) if isinstance(given, list | tuple) else [given]
        if not functions[kind] or not all(map(callable, functions[kind])):
            raise MalformedPlugin(f"kernel '{name}' has no function for {kind}")
    return functions


def _register(module: types.ModuleType) -> list[dict[str, Any]]:
    declared = getattr(module, "KERNELS", None)
    if not isinstance(declared, dict) or not declared:
        raise MalformedPlugin('it declares no kernels; end it with KERNELS = {"mine": {"fft": function}}')
    entries = []
    for name, table in declared.items():
        _kernels.append(_functions_of(name, table))
        entries.append(
            {
                "number": len(_kernels) - 1,
                "name": name,
                "kinds": list(table),
                "summary": _one_line((module.__doc__ or "a plugin").strip().partition("\n")[0].rstrip(".")),
                "version": _one_line(getattr(module, "__version__", "")),
            }
        )
    return entries


@functools.cache
def load(file: bytes) -> str:
    """A list of the file's kernels, or a string that says what is wrong."""
    path = os.path.abspath(os.fsdecode(file))
    if not os.path.isfile(path):
        return json.dumps("it is not a regular file" if os.path.exists(path) else "No such file or directory")
    module = types.ModuleType(f"twiddle_plugin_{len(_kernels)}")
    module.__file__ = path
    sys.modules[module.__name__] = module
    sys.path.append(os.path.dirname(path))
    try:
        with open(path, "rb") as source:
            exec(compile(source.read(), path, "exec", dont_inherit=True), vars(module))
        return json.dumps(_register(module))
    except MalformedPlugin as fault:
        return json.dumps(_one_line(fault))
    except BaseException as error:
        lines = map(_one_line, _users_traceback(error).splitlines())
        return json.dumps("\n".join(["it raised an exception while loading:", *lines]))


def _binding(problem: Problem) -> Binding | str:
    return bind(_kernels[problem.kernel][problem.kind], problem)


def refusal(request: bytes) -> str:
    binding = _binding(Problem(**json.loads(request)))
    return binding if isinstance(binding, str) else ""


def _view(
    address: int, shape: list[int], single: bool, complex: bool, writable: bool = False
) -> NDArray[Any]:
    dtype = np.dtype(("dD", "fF")[single][complex])
    memory = (ctypes.c_char * (math.prod(shape) * dtype.itemsize)).from_address(address)
    array = np.frombuffer(memoryview(memory), dtype).reshape(shape)
    array.flags.writeable = writable
    return array


def _explain(error: BaseException) -> str:
    """One line for the results. The traceback is printed, the first time that it occurs."""
    frames = traceback.extract_tb(error.__traceback__)[1:]
    place = f" ({os.path.basename(frames[-1].filename)}, line {frames[-1].lineno})" if frames else ""
    if (type(error), place) not in _shown_tracebacks:
        _shown_tracebacks.add((type(error), place))
        print(_users_traceback(error), file=sys.stderr, flush=True)
    return _one_line(f"raised {traceback.format_exception_only(error)[-1].strip()}{place}")


def plan(request: bytes) -> Callable[[int, int, int], str | None]:
    """A function of the addresses of input, operand and output. It returns None, or what went wrong."""
    problem = Problem(**json.loads(request))
    binding = _binding(problem)
    assert isinstance(binding, Binding)
    shape = tuple(problem.out_shape)
    accepted_types = "fciu" if problem.complex_out else "fiu"
    has_answered = False

    # Making views costs more than a small transform. Only a `cold` problem moves among many arrays.
    @functools.lru_cache(maxsize=1 << 16)
    def prepared(source: int, operand: int, target: int) -> tuple[Callable[[], Any], NDArray[Any]]:
        inputs = [_view(source, problem.in_shape, problem.single, problem.complex_in)]
        if problem.taps:
            inputs.append(_view(operand, problem.taps, problem.single, problem.complex_in))
        out = _view(target, problem.out_shape, problem.single, problem.complex_out, writable=True)
        options = binding.options | ({"out": out} if binding.takes_out else {})
        return functools.partial(binding.function, *inputs, **options), out

    def execute(source: int, operand: int, target: int) -> str | None:
        nonlocal has_answered
        call, out = prepared(source, operand, target)
        try:
            result = call()
            if result is None and not binding.takes_out:
                return "returned None"
            if result is not out and result is not None:
                result = np.asarray(result)
                if result.shape != shape:
                    return f"returned the shape {result.shape}, not {shape}"
                if result.dtype.kind not in accepted_types:
                    return f"returned {result.dtype} values, not {out.dtype}"
                out[...] = result
        except BaseException as error:
            if isinstance(error, NotImplementedError) and not has_answered:
                return "declined: " + (_one_line(error) or "its function raised NotImplementedError")
            return _explain(error)
        has_answered = True
        return None

    return execute
