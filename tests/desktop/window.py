"""A Tk editor that prints a line of JSON for each shortcut and click, and its text at F12."""

import json
import tkinter as tk

SHIFT, CONTROL, ALT = 1, 4, 8


def report(**what):
    print(json.dumps(what), flush=True)


def on_key(event):
    if event.keysym == "F12":
        report(text=editor.get("1.0", "end-1c"), state=event.state)
    elif event.state & (CONTROL | ALT) and not event.keysym.endswith("_L"):
        names = {"ctrl": CONTROL, "alt": ALT, "shift": SHIFT}
        held = [name for name, mask in names.items() if event.state & mask]
        report(keys="+".join([*held, event.keysym.lower()]))
    else:
        return None
    return "break"


root = tk.Tk()
root.geometry("640x480+0+0")
editor = tk.Text(root)
editor.pack(fill="both", expand=True)
editor.bind("<Key>", on_key)
editor.bind("<Button>", lambda event: report(button=event.num) or "break")
editor.bind("<MouseWheel>", lambda event: report(button=4 if event.delta > 0 else 5))
editor.wait_visibility()
editor.focus_force()
root.update()
report(ready=True)
root.mainloop()
