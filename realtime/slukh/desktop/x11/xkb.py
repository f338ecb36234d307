"""The three requests of the X Keyboard Extension that we need, and python-xlib lacks."""

from typing import Any

from Xlib import X
from Xlib.protocol import rq


class _UseExtension(rq.ReplyRequest):  # type: ignore[misc]
    _request = rq.Struct(
        rq.Card8("opcode"), rq.Opcode(0), rq.RequestLength(), rq.Card16("major"), rq.Card16("minor")
    )
    _reply = rq.Struct(
        rq.ReplyCode(),
        rq.Bool("supported"),
        rq.Card16("sequence_number"),
        rq.ReplyLength(),
        rq.Pad(24),
    )


class _GetState(rq.ReplyRequest):  # type: ignore[misc]
    _request = rq.Struct(
        rq.Card8("opcode"), rq.Opcode(4), rq.RequestLength(), rq.Card16("device"), rq.Pad(2)
    )
    _reply = rq.Struct(
        *(rq.ReplyCode(), rq.Pad(1), rq.Card16("sequence_number"), rq.ReplyLength(), rq.Pad(3)),
        *(rq.Card8("locked_modifiers"), rq.Pad(1), rq.Card8("locked_group"), rq.Pad(18)),
    )


class _LatchLockState(rq.Request):  # type: ignore[misc]
    _request = rq.Struct(
        *(rq.Card8("opcode"), rq.Opcode(5), rq.RequestLength(), rq.Card16("device")),
        *(rq.Card8("affected"), rq.Card8("locks"), rq.Bool("lock_group"), rq.Card8("group")),
        rq.Pad(6),
    )


_CORE_KEYBOARD = 0x100


class Locks:
    """The keyboard's active layout, which XKB calls its group, and its Caps Lock."""

    def __init__(self, display: Any) -> None:
        opcode = display.query_extension("XKEYBOARD").major_opcode
        _UseExtension(display=display.display, opcode=opcode, major=1, minor=0)
        self._address = {"display": display.display, "opcode": opcode, "device": _CORE_KEYBOARD}

    def get(self) -> tuple[int, bool]:
        """The locked group, counted from 0, and whether Caps Lock is on."""
        state = _GetState(**self._address)
        return state.locked_group, bool(state.locked_modifiers & X.LockMask)

    def set(self, group: int, caps: bool) -> None:
        """Lock a group, and switch Caps Lock on or off."""
        locks = X.LockMask if caps else 0
        _LatchLockState(
            **self._address, affected=X.LockMask, locks=locks, lock_group=True, group=group
        )

    def set_modifiers(self, mask: int, *, is_on: bool) -> None:
        """Lock or unlock some modifiers, which then count as held though no key is down."""
        if mask:
            locks = mask if is_on else 0
            _LatchLockState(**self._address, affected=mask, locks=locks, lock_group=False, group=0)
