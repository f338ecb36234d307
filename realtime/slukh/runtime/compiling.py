"""From a function that numba has, to an object file that needs no numba."""

from collections.abc import Sequence
from typing import Any

import llvmlite.binding as llvm
import numba
from numba import types

# numba frees an array through this. A kernel only views its caller's, so it is never reached.
_FREEING = "NRT_MemInfo_call_dtor"


class NotAloneError(Exception):
    """The machine code would call into numba or Python."""


def compile_entry(jitted: Any, form: Sequence[tuple[Any, int]]) -> Any:
    """A C function that takes each array as its address and its sizes."""
    names, kinds, views = list[str](), list[Any](), list[str]()
    for place, (kind, axes) in enumerate(form):
        sizes = [f"size_{place}_{axis}" for axis in range(axes)]
        names += [own := f"argument_{place}", *sizes]
        if axes < 0:
            kinds.append(types.float64 if kind is float else types.int64)
            views.append(own)
        else:
            kinds += [types.CPointer(numba.from_dtype(kind)), *[types.int64] * axes]
            views.append(f"carray({own}, ({', '.join(sizes)},))")
    scope = {"jitted": jitted, "carray": numba.carray}
    # numba takes no function with a varying number of arguments.
    exec(f"def entry({', '.join(names)}): jitted({', '.join(views)})", scope)
    return numba.cfunc(types.void(*kinds), error_model="numpy")(scope["entry"])


def object_of(compiled: Any, name: str, machine: Any) -> bytes:
    try:
        module = llvm.parse_assembly(compiled.inspect_llvm())
        if any(function.name == _FREEING for function in module.functions):
            module.link_in(llvm.parse_assembly(f"define void @{_FREEING}(ptr %a) {{ ret void }}"))
        for value in (*module.functions, *module.global_variables):
            if value.name == compiled.native_name:
                value.name = name
            elif not value.is_declaration:
                value.linkage = "internal"
        passes = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(3))
        passes.getModulePassManager().run(module, passes)
        every = (*module.functions, *module.global_variables)
        needed = [v.name for v in every if v.is_declaration and not v.name.startswith("llvm.")]
        module.get_function(name)
        code: bytes = machine.emit_object(module)
    except Exception as error:
        raise NotAloneError(repr(error)) from error
    if needed:
        raise NotAloneError(", ".join(needed))
    return code
