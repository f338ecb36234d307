"""What programs can rely on, as data. `python -m tests.release.surface` prints it.

Each release keeps its own copy in `surfaces/`, made while it was installed and never remade.
"""

import inspect
import json
from dataclasses import is_dataclass
from enum import EnumType
from typing import Literal, NoReturn, get_args, get_origin

import typer
from pydantic import BaseModel

import slukh
from slukh import vosk
from slukh.apps.cli.main import app

_PROTOCOLS = ("__init__", "__iter__", "__next__", "__aiter__", "__enter__", "__exit__")


def parameters(function):
    """Each one's name, kind and default."""
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def members(kind):
    found = {}
    for owner in reversed([o for o in kind.__mro__ if o.__module__.startswith("slukh")]):
        found |= dict.fromkeys(getattr(owner, "__annotations__", ()), "attribute")
        for name, member in vars(owner).items():
            if isinstance(member, property):
                found[name] = "writable" if member.fset else "attribute"
            # A method that only refuses has no caller.
            elif inspect.isfunction(member) and member.__annotations__.get("return") != NoReturn:
                found[name] = parameters(member)
    public = {n: m for n, m in found.items() if not n.startswith(("_", "model_"))}
    protocols = {n: found[n] for n in _PROTOCOLS if n in found}
    if issubclass(kind, BaseModel):
        protocols["__iter__"] = parameters(kind.__iter__)
    if is_dataclass(kind):
        protocols["__init__"] = parameters(kind)
    return public | protocols


def names():
    exported = {f"slukh.{name}": getattr(slukh, name) for name in slukh.__all__}
    exported |= {f"slukh.vosk.{name}": getattr(vosk, name) for name in vosk.__all__}
    # These have no public name, but the public functions return them.
    exported["listen()"] = inspect.signature(slukh.listen).return_annotation
    exported["phrases()"] = type(next(slukh.Vocabulary(["да"]).phrases()))
    exported |= {n: getattr(slukh.events, n) for n in ("Sound", "Word", "Hypothesis")}
    found = {}
    for name, value in exported.items():
        if inspect.isclass(value):
            found |= {f"{name}.{member}": form for member, form in members(value).items()}
            found |= {f"{name} is {base.__name__}": True for base in _public_bases(value)}
        found[name] = parameters(value) if inspect.isfunction(value) else "attribute"
    del found["listen().__init__"]
    literals = (*get_args(slukh.events.Reason), *get_args(slukh.events.ActionKind))
    return found | {f"value {literal}": True for literal in literals}


def _public_bases(kind):
    return [base for base in kind.__mro__[1:] if issubclass(base, Exception)]


def flags(command=None, path="slukh"):
    command = command or typer.main.get_command(app)
    found = {path: {"required": False}}
    arguments = [p for p in command.params if p.param_type_name == "argument"]
    for parameter in command.params:
        form = {
            "required": parameter.required,
            "takes_value": not getattr(parameter, "is_flag", False),
            "repeats": parameter.multiple or parameter.nargs == -1,
            "default": None if parameter.default is None else str(parameter.default),
        }
        spellings = [*parameter.opts, *parameter.secondary_opts]
        if parameter in arguments:
            spellings = [f"argument {arguments.index(parameter) + 1}"]
        found |= {f"{path} {spelling}": form for spelling in spellings}
        for choice in _choices(parameter.type_descriptor.annotation):
            found[f"{path} {spellings[0]}={choice}"] = {"required": False}
    for name, inner in getattr(command, "commands", {}).items():
        found |= flags(inner, f"{path} {name}")
    return found


def _choices(annotation):
    if get_origin(annotation) is Literal:
        return get_args(annotation)
    return list(annotation) if isinstance(annotation, EnumType) else []


def settings():
    return {
        f"{profile} {name}": type(value).__name__
        for profile in ("default", "paper")
        for name, value in slukh.load_settings(profile=profile).model_dump().items()
    }


def commands():
    """Of the shipped vocabularies."""
    return {
        f"{name} {command}": True
        for name in ("desktop", "digits")
        for command in slukh.Vocabulary(name).commands
    }


PARTS = {part.__name__: part for part in (names, flags, settings, commands)}

if __name__ == "__main__":
    lines = (
        json.dumps([part, name, form], ensure_ascii=False)
        for part, describe in PARTS.items()
        for name, form in describe().items()
    )
    print("[\n" + ",\n".join(lines) + "\n]")
