"""Ten and a hundred real-time streams at once, against a server that this starts on loopback."""

import asyncio
import json
import random
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from websockets.asyncio.client import connect

from benchmarks.corpus import row
from benchmarks.processes import memory_mb, thread_cpu_s
from tests.programs import SLUKH
from tests.recordings import FILES, RATE, join, pcm

STREAMS, STREAM_S, CHUNK_S = (10, 100), 30, 0.2


def speech(seed: int) -> bytes:
    """PCM of one stream, with a phrase every two or three seconds: far busier than any user."""
    rng = random.Random(seed)
    parts = [part for text in rng.sample(list(FILES), 20) for part in (rng.uniform(1, 2), text)]
    return pcm(join(*parts)[: STREAM_S * RATE])


async def stream(url: str, data: bytes, *, paced: bool) -> tuple[list[str], list[float]]:
    """Return the results, and for each the time from when its chunk was due until it came."""
    size, results, delays = round(2 * CHUNK_S * RATE), [], []
    async with connect(url, proxy=None, compression=None) as link:
        await link.send(json.dumps({"config": {"sample_rate": RATE}}))
        due = time.monotonic() + random.random()
        for first in range(0, len(data), size):
            due = due + CHUNK_S if paced else time.monotonic()
            await asyncio.sleep(due - time.monotonic())
            await link.send(data[first : first + size])
            if '"partial"' not in (reply := await link.recv(decode=True)):
                results.append(reply)
                delays.append(time.monotonic() - due)
    return results, delays


async def measure(url: str, pid: int, count: int) -> None:
    """Print the delay, memory and CPU of `count` streams at once, and whether results change."""
    streams = [speech(seed) for seed in range(count)]
    await stream(url, streams[0], paced=False)
    before_mb, before_s = memory_mb(pid), sum(thread_cpu_s(pid).values())
    together = await asyncio.gather(*(stream(url, data, paced=True) for data in streams))
    grown_mb, spent_s = (
        memory_mb(pid, peak=True) - before_mb,
        sum(thread_cpu_s(pid).values()) - before_s,
    )
    alone = [await stream(url, data, paced=False) for data in streams]

    same = sum(a[0] == b[0] for a, b in zip(alone, together, strict=True))
    lone, loaded = (
        1000 * np.percentile([d for _, own in runs for d in own], 95) for runs in (alone, together)
    )
    row(
        count,
        same,
        sum(len(results) for results, _ in together),
        f"{loaded:.0f} ms, against {lone:.0f} alone",
        f"{grown_mb / count:.2f} MB, over {before_mb:.0f} MB",
        f"{spent_s / STREAM_S:.0%} of one core, {spent_s / STREAM_S / count:.2%} a stream",
    )


def main() -> None:
    results = "streams", "with the same results as when alone", "results"
    delay = "from a chunk to its result, 95th percentile"
    row(*results, delay, "peak memory a connection", "the server's CPU")
    with tempfile.TemporaryDirectory() as folder:
        vocabulary = Path(folder, "v.txt")
        vocabulary.write_text("\n".join(FILES), encoding="utf-8")
        command = [*SLUKH, "serve", "--vocab", vocabulary, "--vosk-port", "0"]
        for count in STREAMS:
            with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
                try:
                    asyncio.run(measure(server.stderr.readline().split()[-1], server.pid, count))
                finally:
                    server.kill()


if __name__ == "__main__":
    main()
