"""Print what is said to the microphone, and stop on «стоп»."""

import slukh

with slukh.listen("desktop") as events:
    for event in events:
        if isinstance(event, slukh.Rejection):
            print(f"({event.reason})")
        elif event.command == "stop":
            break
        else:
            print(event.command, event.slots)
