"""The states that actions bring about, such as an open grid, which a command's `when` names."""

from collections.abc import Iterable

from slukh.events import Action

STATES = GRID, NUMBERS, SCROLLING, FAILED = "grid", "numbers", "scrolling", "failed"
# The states in which letters need no word before them. A command's `then` begins one.
SPELLING = ("russian", "latin")
# With no further command, one that is seen ends by itself after this long.
SHOWN_S = 120.0
# And so do the state after a failure and one that a vocabulary names, of which nothing is seen.
UNSEEN_S = 10.0


def state_after(state: str | None, actions: Iterable[Action]) -> str | None:
    """The state that follows `state` after a command's actions; None for no state.

    Whatever does not keep a state up ends it, and so does a command with no action.
    """
    following = None
    for action in actions:
        match action.kind, action.arguments:
            case "grid" | "numbers", ("close",):
                following = None
            case "grid", _:
                following = GRID
            case "numbers", ("open",):
                following = NUMBERS
            case "scroll", (_, "endless"):
                following = SCROLLING
            case "pointer", (_, _):
                following = state if state == GRID else None
            case "keys" | "type", _:
                following = state if state in SPELLING else None
            case "show" | "wait" | "hold", _:
                following = state
            case _:
                following = None
        state = following
    return following


def lifetime(state: str | None) -> float:
    """How many seconds a state lasts with no further command."""
    return SHOWN_S if state in {GRID, NUMBERS, SCROLLING, *SPELLING} else UNSEEN_S


def is_dictating_after(is_dictating: bool, actions: Iterable[Action]) -> bool:
    """Whether dictation is on after a command's actions. Only its own action changes that."""
    switches = [action.arguments[0] for action in actions if action.kind == "dictation"]
    return switches[-1] == "start" if switches else is_dictating
