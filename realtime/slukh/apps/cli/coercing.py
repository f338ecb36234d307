"""typer loads pydantic to check any value, for a sixth of a second. Most values need no check.

If a later typer asks for its checker by another name, this is passed over, and only time is lost.
"""

from collections.abc import Callable
from typing import Any, Literal, get_args, get_origin


class _Quick:
    def __init__(self, kind: object, own: Callable[[], Any]) -> None:
        self._kind, self._own = kind, own

    def coerce(self, value: Any, *, param: Any, ctx: Any) -> Any:
        if param.multiple or param.nargs == -1:
            if self._kind == list[str] and not isinstance(value, str):
                return () if value is None else list(value)
        elif (
            value is None
            or (self._kind in {str, bool} and type(value) is self._kind)
            or (get_origin(self._kind) is Literal and value in get_args(self._kind))
        ):
            return value
        return self._own().coerce(value, param=param, ctx=ctx)


def spare_checks(parameter: Any) -> None:
    if own := getattr(parameter, "get_runtime_param", None):
        quick = _Quick(parameter.type_descriptor.annotation, own)
        parameter.get_runtime_param = lambda: quick
