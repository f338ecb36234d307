"""Commands in an asyncio program. Pass a recording to hear it in place of the microphone."""

import asyncio
import sys

import slukh


async def main(recording: str | None = None) -> None:
    async for event in slukh.listen("digits", recording=recording):
        if isinstance(event, slukh.Command):
            print(event.command, event.slots)


try:
    asyncio.run(main(*sys.argv[1:2]))
except slukh.SlukhError as error:
    sys.exit(str(error))
