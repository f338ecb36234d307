"""Inner loops, as machine code that is kept on disk.

numba takes a third of a second and 50 MB to load, so it is loaded only to compile a kernel that has
not been kept. Both steps go through documented calls alone. Should a later numba make code that
cannot stand by itself, that kernel is run by numba in the usual way, and only the start is slower.
"""

import ctypes
import logging
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from importlib.util import source_hash
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any, Generic, ParamSpec

import numpy as np
import platformdirs

from slukh.runtime.storage import replace_file

Arguments = ParamSpec("Arguments")
Form = tuple[tuple[Any, int], ...]
"""Each argument's dtype and number of axes, or its type and -1 for a number."""

# The hash of Python's own cached code, which spares us the 3 MB of OpenSSL.
_DIGEST = len(source_hash(b""))
_lock = threading.Lock()
log = logging.getLogger(__name__)


class Kernel(Generic[Arguments]):
    """A function of arrays, ints and floats that fills some of the arrays, with the GIL released.

    It allocates nothing and raises nothing. It may call other kernels, and only they get a result.
    """

    def __init__(self, function: Callable[Arguments, Any]) -> None:
        self.function: Any = function
        self._entries: dict[Form, Callable[..., None]] = {}

    def __call__(self, *arguments: Arguments.args, **_: Arguments.kwargs) -> Any:
        form: list[tuple[Any, int]] = []
        flat: list[Any] = []
        # Held until the call is over. What it fills is new, and so is never a copy.
        arrays = []
        for one in arguments:
            if type(one) is np.ndarray:
                arrays.append(array := np.ascontiguousarray(one))
                form.append((array.dtype, array.ndim))
                flat += (_address(array), *array.shape)
            else:
                form.append((float if isinstance(one, float) else int, -1))
                flat.append(one)
        if (entry := self._entries.get(key := tuple(form))) is None:
            with _lock:
                entry = self._entries[key] = self._entry(key)
        entry(*flat)

    def parts(self) -> Iterator[tuple[str, Any]]:
        """The kernels and constants that it uses."""
        known = self.function.__globals__
        return ((name, known[name]) for name in self.function.__code__.co_names if name in known)

    def _entry(self, form: Form) -> Callable[..., None]:
        import llvmlite.binding as llvm  # noqa: PLC0415 - typed words need no kernel

        facts = [llvm.llvm_version_info, sys.platform, _processor(), form, *_described(self)]
        name = "kernel_" + source_hash(repr(facts).encode()).hex()
        kinds = [kind for pair in form for kind in _c_types(*pair)]
        if (code := _kept(name)) is None:
            from slukh.runtime.compiling import NotAloneError, compile_entry, object_of  # noqa: PLC0415

            compiled = compile_entry(_jitted(self), form)
            try:
                code = object_of(compiled, name, _machine())
            except NotAloneError as error:
                log.debug("%s: %s", self.function.__name__, error)
                entry: Any = ctypes.CFUNCTYPE(None, *kinds)(compiled.address)
                entry.owner = compiled
                return entry  # type: ignore[no-any-return]
            _keep(name, code)
        _engine().add_object_file(llvm.ObjectFileRef.from_data(code))
        _engine().finalize_object()
        return ctypes.CFUNCTYPE(None, *kinds)(_engine().get_function_address(name))


def _address(array: Any) -> int:
    """The first way takes a third of the time, but not an array that is empty or read-only."""
    try:
        return ctypes.addressof(ctypes.c_char.from_buffer(array))
    except (TypeError, ValueError):
        return int(array.ctypes.data)


def _c_types(kind: Any, axes: int) -> list[Any]:
    if axes < 0:
        return [ctypes.c_double if kind is float else ctypes.c_int64]
    return [ctypes.c_void_p, *[ctypes.c_int64] * axes]


def _described(kernel: Kernel[...]) -> Iterator[object]:
    """All that its machine code depends on."""
    code: CodeType = kernel.function.__code__
    yield code.co_code, code.co_consts, code.co_names
    for name, part in kernel.parts():
        if isinstance(part, Kernel):
            yield from _described(part)
        elif part is not np:
            yield name, part


@cache
def _jitted(kernel: Kernel[...]) -> Any:
    import numba  # noqa: PLC0415

    parts = {name: _jitted(p) if isinstance(p, Kernel) else p for name, p in kernel.parts()}
    function = FunctionType(kernel.function.__code__, kernel.function.__globals__ | parts)
    return numba.njit(error_model="numpy", inline="always")(function)


@cache
def _processor() -> tuple[str, str]:
    import llvmlite.binding as llvm  # noqa: PLC0415

    with suppress(RuntimeError):
        return llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    return "", ""


def _machine() -> Any:
    import llvmlite.binding as llvm  # noqa: PLC0415

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    cpu, features = _processor()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    return target.create_target_machine(cpu, features, opt=3, codemodel="jitdefault", jit=True)


@cache
def _engine() -> Any:
    import llvmlite.binding as llvm  # noqa: PLC0415

    return llvm.create_mcjit_compiler(llvm.parse_assembly(""), _machine())


def _folders() -> list[Path]:
    return [Path(__file__).with_name("__pycache__"), platformdirs.user_cache_path("slukh", False)]


def _kept(name: str) -> bytes | None:
    for folder in _folders():
        with suppress(OSError):
            stored = (folder / name).read_bytes()
            if stored[:_DIGEST] == source_hash(stored[_DIGEST:]):
                return stored[_DIGEST:]
    return None


def _keep(name: str, code: bytes) -> None:
    """If no folder can be written, it is compiled at each start."""
    for folder in _folders():
        with suppress(OSError):
            replace_file(folder / name, source_hash(code) + code).chmod(0o644)
            return
