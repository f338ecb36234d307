"""Print what is said to the microphone, and stop on «стоп»."""

import sys

import slukh

try:
    with slukh.listen("desktop") as events:
        for event in events:
            if isinstance(event, slukh.Rejection):
                print(f"({event.reason})")
            elif event.command == "stop":
                break
            else:
                print(event.command, event.slots)
except slukh.SlukhError as error:
    sys.exit(str(error))
except KeyboardInterrupt:
    pass
