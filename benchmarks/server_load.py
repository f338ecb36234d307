"""Up to two hundred real-time streams at once, against a server that this starts on loopback."""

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
from benchmarks.processes import shared_memory_mb, thread_cpu_s, with_children
from tests.programs import SLUKH
from tests.recordings import FILES, RATE, join, pcm

STREAM_S, CHUNK_S = 30, 0.2
# How many streams, and how many processes serve them.
LOADS = (10, 1), (100, 1), (100, 2), (200, 1), (200, 2)
# So many of the streams are also played alone.
COMPARED = 10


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


def cpu_s(pids: list[int]) -> float:
    """The CPU time that some processes have used so far."""
    return sum(sum(thread_cpu_s(pid).values()) for pid in pids)


async def measure(url: str, pids: list[int], count: int) -> None:
    """Print the delay, memory and CPU of `count` streams at once, and whether results change."""
    streams = [speech(seed) for seed in range(count)]
    alone = [await stream(url, data, paced=False) for data in streams[:COMPARED]]
    before_s = cpu_s(pids)
    running = asyncio.gather(*(stream(url, data, paced=True) for data in streams))
    await asyncio.sleep(0.9 * STREAM_S)
    memory = shared_memory_mb(pids)
    together = await running
    same = sum(a[0] == b[0] for a, b in zip(alone, together, strict=False))
    lone, loaded = (
        1000 * np.percentile([d for _, own in runs for d in own], 95) for runs in (alone, together)
    )
    row(
        count,
        len(pids),
        f"{same} of {len(alone)}",
        f"{loaded:.0f} ms, against {lone:.0f} alone",
        f"{memory:.0f} MB",
        f"{(cpu_s(pids) - before_s) / STREAM_S:.0%} of one core",
    )


def main() -> None:
    delay = "from a chunk to its result, 95th percentile"
    row("streams", "processes", "the same results as when alone", delay, "memory", "CPU")
    with tempfile.TemporaryDirectory() as folder:
        vocabulary = Path(folder, "v.txt")
        vocabulary.write_text("\n".join(FILES), encoding="utf-8")
        serve = [*SLUKH, "serve", "--vocab", vocabulary, "--vosk-port", "0"]
        for count, processes in LOADS:
            command = [*serve, "--processes", str(processes), "--max-connections", str(2 * count)]
            with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
                try:
                    url = server.stderr.readline().split()[-1]
                    asyncio.run(measure(url, with_children(server.pid), count))
                finally:
                    server.kill()


if __name__ == "__main__":
    main()
