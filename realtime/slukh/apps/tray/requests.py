"""The `slukh` action: what the tray's menu does, asked for by voice."""

from slukh.apps.tray.menu import SENSITIVITIES, Controls, name_of_sensitivity
from slukh.runtime.messages import tr


def carry_out(request: str, app: Controls) -> None:
    """Do what a `slukh` action asks. Call it on the toolkit's thread."""
    match request.split():
        case ["allow" | "forbid"]:
            app.allow(request == "allow")
        case ["commands"]:
            app.own_file.edit()
        case ["menu"]:
            app.open_menu()
        case ["learn" | "forget"]:
            app.teach(request)
        case ["formulas"]:
            app.formulas.start(app.hearing.device)
        case ["practise"]:
            app.practise()
        case ["install"] if app.can_install:
            app.offer_transcriber()
        case ["install"]:
            app.tell(tr("There is nothing to install."), is_trouble=False)
        case ["microphone", which]:
            _choose_microphone(which, app)
        case ["sensitivity", way]:
            _step_sensitivity(way, app)


def _choose_microphone(which: str, app: Controls) -> None:
    names, now = [None, *app.hearing.devices], app.hearing.device
    place = names.index(now) + 1 if which == "next" and now in names else 0
    app.microphones.try_out(name := names[place % len(names)])
    hint = tr(
        "{name}. Say any command into it, or the old one comes back.",
        name=name or tr("The system's usual one"),
    )
    app.tell(hint, is_trouble=False)


def _step_sensitivity(way: str, app: Controls) -> None:
    """Go to the menu's next level, but not to the strictest, which might not hear the way back."""
    if (now := app.recognizer.sensitivity) is None:
        return
    levels = sorted(SENSITIVITIES)[1:]
    higher, lower = [n for n in levels if n > now], [n for n in levels if n < now]
    value = min(higher, default=now) if way == "up" else max(lower, default=now)
    app.choose_sensitivity(value)
    app.tell(f"{tr('Sensitivity')}: {name_of_sensitivity(value).lower()}", is_trouble=False)
