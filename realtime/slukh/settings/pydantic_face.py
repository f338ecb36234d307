"""The first release's settings were pydantic models, and programs may use them as such.

pydantic takes a sixth of a second to load, so only a program that asks for one of its names waits.
"""

from collections.abc import Callable
from dataclasses import fields
from functools import cache
from typing import TYPE_CHECKING, Annotated, Any, get_args, get_origin

_OLDER_NAMES = ("copy", "dict", "json", "parse_obj", "parse_raw", "schema", "schema_json")


class _Face(type):
    def __getattr__(cls, name: str) -> Any:
        _refuse_other(name, cls)
        return _through(cls, getattr(_twin(cls), name))


class PydanticFace(metaclass=_Face):
    """For a dataclass, each of whose numbers is annotated with its lowest and highest value."""

    if not TYPE_CHECKING:  # Or a misspelled setting would pass for one of these names.

        def __getattr__(self, name: str) -> Any:
            _refuse_other(name, kind := type(self))
            return _through(kind, getattr(_twin(kind).model_construct(**vars(self)), name))

    def __iter__(self) -> Any:
        return iter(vars(self).items())


def _refuse_other(name: str, kind: type) -> None:
    if not name.startswith("model_") and name not in _OLDER_NAMES:
        raise AttributeError(f"{kind.__name__}.{name}")


@cache
def _twin(kind: Any) -> Any:
    import pydantic  # noqa: PLC0415

    def declared(own: Any) -> Any:
        if get_origin(own) is not Annotated:
            return own, ...
        number, (low, high) = get_args(own)
        return number, pydantic.Field(ge=low, le=high)

    config = pydantic.ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)
    declarations = {field.name: declared(field.type) for field in fields(kind)}
    return pydantic.create_model(kind.__name__, __config__=config, **declarations)


def _through(kind: Any, attribute: Callable[..., Any]) -> Any:
    """A method that would give a twin gives the dataclass, which is what recognizers take."""

    def call(*arguments: Any, **options: Any) -> Any:
        made = attribute(*arguments, **options)
        if not isinstance(made, _twin(kind)):
            return made
        return kind(**{field.name: getattr(made, field.name) for field in fields(kind)})

    return call if callable(attribute) else attribute
