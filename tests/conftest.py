import os
import signal
import sys

import pytest
from hypothesis import settings

import slukh
from slukh.apps.tray import autostart
from slukh.audio import privacy
from slukh.desktop.choosing import NO_DESKTOP
from slukh.runtime.messages import use_language
from tests import programs
from tests.microphone import sound_server
from tests.profile import Registry, move_home

# These import D-Bus, which is installed only on Linux.
_LINUX = "gnome_kde", "portal", "programs", "screen", "wayland", "ydotool"
if sys.platform != "linux":
    collect_ignore = [
        *(f"desktop/test_{name}.py" for name in _LINUX),
        "apps/tray/test_job.py",
        "windows",
    ]

# The test processes inherit this. Idle BLAS threads spin, and each would slow the other process.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# A script's background job ignores Ctrl+C, and so would the programs that the tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile("quick", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("quick")


@pytest.fixture(autouse=True, scope="session")
def _no_user_settings(tmp_path_factory):
    """The settings and speakers of whoever runs the tests must stay out of them."""
    with pytest.MonkeyPatch.context() as patch:
        home = tmp_path_factory.mktemp("home")
        move_home(patch, home)
        # No test may press a key on the desktop of whoever runs it.
        for name in ("DISPLAY", "WAYLAND_DISPLAY", "SWAYSOCK", "AT_SPI_BUS_ADDRESS"):
            patch.delenv(name, raising=False)
        if sys.platform != "linux":
            patch.setenv(NO_DESKTOP, "1")
        patch.setenv("DBUS_SESSION_BUS_ADDRESS", f"unix:path={home}/no-bus")
        patch.setenv("LANGUAGE", "en")
        yield


@pytest.fixture(autouse=True)
def registry(monkeypatch):
    """What Slukh gets in place of Windows's registry, which no test may write to."""
    own = Registry()
    for module in (autostart, privacy):
        monkeypatch.setattr(module, "import_module", {"winreg": own}.get)
    return own


@pytest.fixture(autouse=True, scope="session")
def _compiled_kernels(_no_user_settings):
    """Or whichever program started first would be slow, and would say that it is compiling."""
    slukh.Recognizer(["да"])


@pytest.fixture(scope="session")
def home_of_large(tmp_path_factory):
    """A data folder in which the real large model is installed."""
    if not os.environ.get("CI"):
        pytest.skip("downloads 970 MB from huggingface.co; set CI=true to allow it")
    folder = os.fspath(tmp_path_factory.mktemp("large"))
    run = programs.slukh("model", "install", "large", **dict.fromkeys(programs.HOMES, folder))
    assert run.returncode == 0, run.err
    return folder


@pytest.fixture
def large(home_of_large, monkeypatch):
    for name in programs.HOMES:
        monkeypatch.setenv(name, home_of_large)


@pytest.fixture
def russian():
    use_language("ru")
    yield
    use_language("en")


@pytest.fixture
def server():
    with sound_server() as started:
        yield started


@pytest.fixture
def write(tmp_path):
    """Save text or bytes as a file, and return its path."""

    def save(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture(scope="session")
def toolkit():
    from PySide6.QtWidgets import QApplication  # noqa: PLC0415

    return QApplication.instance() or QApplication(["test", "-platform", "offscreen"])
