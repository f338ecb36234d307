"""A stand-in for a newer RemoteDesktop portal than Debian 12 has, on a private bus."""

from contextlib import closing, nullcontext
from unittest.mock import Mock

import pytest
from dbus_fast import Message, Variant

from slukh.actions.keys import parse_chord
from slukh.desktop.dbus import SessionBus
from slukh.desktop.protocol import DesktopError
from slukh.desktop.wayland import kwin
from slukh.desktop.wayland.portal import PORTAL
from slukh.desktop.wayland.remote import RemoteDesktop
from slukh.desktop.wayland.sessions import codes_of
from tests.compositor import wait_for
from tests.desktops import bare_session

MONITORS = {7: ([0, 0], [800, 600]), 9: ([800, 0], [1000, 700])}


class Portal:
    """It records each call. `devices` are those that its user allows; with None, they refuse."""

    def __init__(self, bus):
        self.bus, self.calls, self.devices = bus, [], 3
        bus.bus.add_message_handler(self.answer)
        bus.run(bus.bus.request_name(PORTAL[0]))

    def answer(self, call):
        if call.member == "Get":
            return Message.new_method_return(call, "v", [Variant("u", 2)])
        if not (call.interface or "").startswith("org.freedesktop.portal"):
            return None
        self.calls.append((call.member, call.body))
        if call.member in {"CreateSession", "SelectDevices", "SelectSources", "Start"}:
            status = int(call.member == "Start" and self.devices is None)
            path = f"/request/{call.body[-1]['handle_token'].value}"
            self.signal(path, "Request.Response", "ua{sv}", status, self.results())
        return Message.new_method_return(call)

    def results(self):
        streams = [
            [number, {"position": Variant("(ii)", corner), "size": Variant("(ii)", size)}]
            for number, (corner, size) in MONITORS.items()
        ]
        return {
            "session_handle": Variant("s", "/session"),
            "devices": Variant("u", self.devices or 0),
            "streams": Variant("a(ua{sv})", streams),
            "restore_token": Variant("s", f"token {len(self.sent('Start'))}"),
        }

    def signal(self, path, name, signature, *body):
        interface, member = f"org.freedesktop.portal.{name}".rsplit(".", 1)
        self.bus.bus.send(Message.new_signal(path, interface, member, signature, list(body)))

    def sent(self, method):
        return [body for name, body in self.calls if name == method]


@pytest.fixture
def portal(monkeypatch):
    with bare_session(monkeypatch), closing(SessionBus()) as bus, closing(SessionBus()) as own:
        made = Portal(bus)
        made.client = RemoteDesktop(own)
        made.client.consent.ask = lambda _, ask=made.client.consent.ask: ask(None)
        yield made


def test_consent_is_asked_for_once_and_then_restored(portal):
    portal.client.press(parse_chord("ctrl+s"))
    portal.client.move((900, 50))
    keys = [body[2:] for body in portal.sent("NotifyKeyboardKeycode")]
    assert keys == [[29, 1], [31, 1], [31, 0], [29, 0]]
    assert portal.sent("NotifyPointerMotionAbsolute")[0][2:] == [9, 100, 50]

    async def end():
        portal.signal("/session", "Session.Closed", "a{sv}", {})

    portal.bus.run(end())
    wait_for(lambda: portal.client.click("left", 1) or len(portal.sent("Start")) == 2)
    asked = [body[-1] for body in portal.sent("SelectDevices")]
    assert [one["persist_mode"].value for one in asked] == [2, 2]
    assert ("restore_token" in asked[0], asked[1]["restore_token"].value) == (False, "token 1")


@pytest.mark.parametrize(("devices", "cause"), [(None, "did not allow"), (0, "input was not")])
def test_nothing_is_pressed_without_consent(portal, caplog, devices, cause):
    portal.devices = devices
    with pytest.raises(DesktopError, match="has not let Slukh"):
        portal.client.press(parse_chord("a"))
    assert (portal.sent("NotifyKeyboardKeycode"), cause in caplog.text) == ([], True)


@pytest.mark.parametrize(
    ("option", "chord", "codes"),
    [
        ("ctrl_shift", "ctrl+shift+s", None),
        ("alt_shift", "alt+shift+tab", None),
        ("ctrl_alt", "ctrl+alt+shift+v", None),
        ("alt_shift", "ctrl+shift+s", [29, 42, 31]),
        ("lctrl_lshift", "ctrl+shift+s", [29, 54, 31]),
        ("lalt_lshift", "alt+shift+tab", [56, 54, 15]),
        ("lwin", "super+up", [126, 103]),
        ("win_space", "super+space", [125, 57]),
        ("caps", "ctrl+s", [29, 31]),
    ],
)
def test_a_chord_goes_around_the_layout_switch_or_is_refused(monkeypatch, option, chord, codes):
    monkeypatch.setenv("XKB_DEFAULT_OPTIONS", f"compose:ralt,grp:{option}_toggle")
    if codes:
        assert codes_of(parse_chord(chord)) == codes
    else:
        with pytest.raises(DesktopError, match="switches your layout"):
            codes_of(parse_chord(chord))


@pytest.mark.parametrize(("owner", "is_taken"), [(None, False), (f"{1:032x}", True)])
def test_kwin_may_give_the_focus_to_a_dialog_but_not_to_a_sibling(monkeypatch, owner, is_taken):
    same = {"title": "", "classes": [], "pid": 7, "place": [0] * 4, "isX11": 0, "isHidden": 0}
    listed = [
        {**same, "id": f"{1:032x}", "owner": None, "isFocused": False},
        {**same, "id": f"{2:032x}", "owner": owner, "isFocused": True},
    ]
    monkeypatch.setattr(kwin, "KWin", lambda: Mock(ask=lambda *_: listed))
    monkeypatch.setattr("slukh.desktop.protocol.FOCUSING_S", 0)
    windows = kwin.KWinWindows()
    with nullcontext() if is_taken else pytest.raises(DesktopError, match="did not take"):
        windows.focus(windows.windows()[1])
