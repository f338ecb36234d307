"""Running Slukh, and the system's programs, from a test."""

import json
import os
import shutil
import subprocess
import sys

import pytest

SLUKH = [sys.executable, "-m", "slukh"]
# The variables that move the user's data folder.
HOMES = ("XDG_DATA_HOME", "WIN_PD_OVERRIDE_LOCAL_APPDATA")


def slukh(*arguments, stdin=b"", **environment):
    """Run the command to its end; `out` and `err` are its output as text."""
    run = subprocess.run(
        [*SLUKH, *map(str, arguments)],
        input=stdin,
        capture_output=True,
        env=os.environ | environment,
        timeout=300,
        check=False,
    )
    run.out, run.err = (one.decode().replace(os.linesep, "\n") for one in (run.stdout, run.stderr))
    return run


def objects(run):
    return [json.loads(line) for line in run.out.splitlines()]


def unavailable(reason):
    """Skip for a user who lacks a system package, but never in CI, which installs them on Linux."""
    if os.environ.get("CI") and sys.platform == "linux":
        pytest.fail(reason)
    pytest.skip(reason)


def only_on(platform):
    """A mark that skips a test on any other system."""
    return pytest.mark.skipif(sys.platform != platform, reason=f"is for {platform}")


def require(*programs):
    for program in programs:
        if not shutil.which(program):
            unavailable(f"needs {program}")


def isolated(*namespaces):
    """What to put before a command to run it in new namespaces, as `unshare` names them."""
    require("unshare")
    prefix = ["unshare", "--map-root-user", *namespaces]
    if subprocess.run([*prefix, "true"], capture_output=True, check=False).returncode:
        unavailable("needs user namespaces")
    return prefix
