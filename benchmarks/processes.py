"""What a process costs, from Linux's /proc."""

import os
from pathlib import Path

from llvmlite.binding import get_host_cpu_features

# Those that decide the speed of the encoders' 8-bit products, by LLVM's names.
_INSTRUCTIONS = {"avx2": "AVX2", "avxvnni": "AVX-VNNI", "avx512f": "AVX-512"}
_INSTRUCTIONS |= {"avx512vnni": "AVX-512 VNNI", "neon": "NEON", "dotprod": "dot products"}


def instructions() -> str:
    """The names of the vector instructions that this process sees."""
    has = get_host_cpu_features()
    return ", ".join(name for key, name in _INSTRUCTIONS.items() if has.get(key))


def memory_mb(pid: int | str = "self", *, peak: bool = False) -> float:
    """A process's resident memory, now or at its peak; zero if it has ended.

    It is read from /proc, as getrusage would count in the parent's peak.
    """
    wanted = "VmHWM" if peak else "VmRSS"
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return next((int(line.split()[1]) / 1024 for line in lines if line.startswith(wanted)), 0.0)


def thread_cpu_s(pid: int) -> dict[str, float]:
    """The CPU time that each thread of a process has used so far, by thread id."""
    tasks = Path(f"/proc/{pid}/task").iterdir()
    return {task.name: int((task / "schedstat").read_text().split()[0]) / 1e9 for task in tasks}


def children_cpu_s() -> float:
    """The CPU time of all the child processes that have ended and been waited for."""
    times = os.times()
    return times.children_user + times.children_system


def with_children(pid: int) -> list[int]:
    """A process, and those that its main thread has started."""
    return [pid, *map(int, Path(f"/proc/{pid}/task/{pid}/children").read_text().split())]


def shared_memory_mb(pids: list[int]) -> float:
    """The resident memory of some processes together, counting a page that they share once."""
    rollups = (Path(f"/proc/{pid}/smaps_rollup").read_text() for pid in pids)
    return sum(int(text.partition("\nPss:")[2].split()[0]) for text in rollups) / 1024
