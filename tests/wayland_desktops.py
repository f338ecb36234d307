"""A private GNOME or KDE on Wayland, with no screen and no GPU."""

import shutil
import subprocess
import time
from contextlib import closing, contextmanager

from slukh.desktop.atspi.bus import REGISTRY, Bus
from slukh.desktop.atspi.searching import PRESSED
from slukh.desktop.dbus import SessionBus
from slukh.desktop.wayland.codes import CODES
from tests.compositor import wait_for
from tests.desktops import bare_session
from tests.programs import require

WIDTH, HEIGHT = 1280, 720


def consent(*labels):
    """Wait for the portal's dialog, and press things in it, as its user must."""

    async def press(node, label):
        is_it = (
            label in await bus.name(node) and await bus.ask(node, "Accessible.GetRole") in PRESSED
        )
        if is_it and await bus.ask(node, "Action.DoAction", "i", 0):
            return True
        return any([await press(child, label) for child in await bus.children(node)])

    async def in_portals(label):
        apps = [app for app in await bus.children(REGISTRY) if "portal" in await bus.name(app)]
        return any([await press(app, label) for app in apps])

    with closing(Bus()) as bus:
        for label in labels:
            wait_for(lambda label=label: bus.run(in_portals(label)))


@contextmanager
def _wayland_session(monkeypatch, name):
    require("pipewire", "wireplumber", "Xwayland", "dbus-update-activation-environment")
    with bare_session(monkeypatch) as desk:
        desk.name = name
        variables = {"XDG_CURRENT_DESKTOP": name, "XDG_SESSION_TYPE": "wayland"}
        variables |= {"LIBGL_ALWAYS_SOFTWARE": "1", "GSK_RENDERER": "cairo", "HOME": desk.home}
        variables |= {"GSETTINGS_BACKEND": "keyfile", "DBUS_SYSTEM_BUS_ADDRESS": desk.bus("system")}
        for variable, value in variables.items():
            monkeypatch.setenv(variable, str(value))
        _share_environment()
        desk.accessibility_on()
        desk.start("pipewire")
        wait_for((desk.home / "pipewire-0").exists)
        desk.start("wireplumber")
        yield desk


def _share_environment():
    subprocess.run(["dbus-update-activation-environment", "--all"], check=True)


def _join(desk, monkeypatch):
    """Take the variables with which the compositor has started a program."""
    path = desk.home / "environment"
    wait_for(lambda: path.exists() and "DISPLAY" in path.read_text())
    for name, _, value in (line.partition("=") for line in path.read_text().splitlines()):
        if name in {"DISPLAY", "XAUTHORITY", "WAYLAND_DISPLAY"}:
            monkeypatch.setenv(name, value)
    _share_environment()


@contextmanager
def gnome(monkeypatch):
    require("gnome-shell", "gsettings", "xclip")
    with _wayland_session(monkeypatch, "GNOME") as desk:
        for setting in (
            "org.gnome.desktop.interface enable-animations false",
            "org.gnome.desktop.interface toolkit-accessibility true",
            "org.gnome.desktop.input-sources sources [('xkb','us'),('xkb','ru')]",
            "org.gnome.shell welcome-dialog-last-shown-version '999'",
        ):
            subprocess.run(["gsettings", "set", *setting.split()], check=True)
        monitor = "--virtual-monitor", f"{WIDTH}x{HEIGHT}"
        with (log := desk.home / "shell.log").open("w") as output:
            shell = "gnome-shell", "--headless", "--wayland", *monitor
            desk.shell = desk.start(*shell, stderr=output)
        wait_for(lambda: "GNOME Shell started" in log.read_text())
        display = log.read_text().split("Using public X11 display ")[1].split(",")[0]
        [authority] = desk.home.glob(".mutter-Xwaylandauth.*")
        lines = f"DISPLAY={display}", f"XAUTHORITY={authority}", "WAYLAND_DISPLAY=wayland-0"
        (desk.home / "environment").write_text("\n".join(lines))
        _join(desk, monkeypatch)
        with closing(SessionBus()) as bus:
            _plug_a_keyboard_in(bus)
            yield desk


def _plug_a_keyboard_in(bus):
    """No window is active until there is a keyboard. Its Escape leaves GNOME's first overview."""
    name = "org.gnome.Mutter.RemoteDesktop"
    session = name, bus.call((name, f"/{name.replace('.', '/')}"), f"{name}.CreateSession")
    bus.call(session, f"{name}.Session.Start")
    for key in (CODES["shift"], CODES["escape"]):
        for is_down in (True, False):
            bus.call(session, f"{name}.Session.NotifyKeyboardKeycode", "ub", key, is_down)
        time.sleep(0.5)


@contextmanager
def kde(monkeypatch):
    require("kwin_wayland", "kbuildsycoca5", "wl-copy")
    with _wayland_session(monkeypatch, "KDE") as desk:
        (desk.home / "kxkbrc").write_text("[Layout]\nLayoutList=us,ru\nUse=true\n")
        (desk.home / "kwinrc").write_text("[Desktops]\nNumber=2\n")
        subprocess.run(["kbuildsycoca5"], capture_output=True, check=True)
        size = f"--width={WIDTH}", f"--height={HEIGHT}"
        first = f"sh -c 'env > {desk.home}/environment'"
        # The installed file asks for a capability that a container lacks. A copy asks for none.
        kwin = shutil.copy(shutil.which("kwin_wayland"), desk.home)
        desk.start(kwin, "--virtual", "--no-lockscreen", "--xwayland", *size, first)
        _join(desk, monkeypatch)
        yield desk
