"""A Tk window driven by voice. Pass a recording to hear it in place of the microphone."""

import sys
import tkinter as tk
from pathlib import Path

import slukh

recording = sys.argv[1] if sys.argv[1:] else None
app = slukh.App(Path(__file__).with_suffix(".yaml"), recording=recording)

try:
    root = tk.Tk()
    app.start()
except (tk.TclError, slukh.SlukhError) as error:
    sys.exit(str(error))
root.title("Slukh")
total, hint = tk.IntVar(), tk.StringVar(value="«плюс пять», «минус два», «сброс», «до свидания»")
tk.Label(root, textvariable=total, font=("", 96)).pack()
tk.Label(root, textvariable=hint).pack(padx=20, pady=20)


@app.on("add", "subtract")
def count(event: slukh.Command) -> None:
    amount = int(event.slots["amount"])
    total.set(total.get() + (amount if event.command == "add" else -amount))


@app.on("reset")
def reset(_event: slukh.Command) -> None:
    total.set(0)


@app.on("quit")
def leave(_event: slukh.Command) -> None:
    root.quit()


@app.on_rejection
def shrug(event: slukh.Rejection) -> None:
    hint.set(f"Не понял. Может быть, «{event.nearest}»?" if event.nearest else "Не понял.")


def poll() -> None:
    """Tk may be touched only from its own thread, and `poll` calls the handlers there."""
    if app.poll():
        root.after(30, poll)
    else:
        root.quit()


root.after_idle(poll)
root.mainloop()
app.stop()
print(total.get())
