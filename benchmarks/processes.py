"""What a process costs, from Linux's /proc."""

import os
from pathlib import Path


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
