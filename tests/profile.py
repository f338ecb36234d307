"""What keeps the tests out of the profile and the registry of whoever runs them."""

import os
from contextlib import nullcontext

from slukh.apps.tray.unattended import log_file
from slukh.settings.loading import user_settings_file
from slukh.voices.store import speakers_folder
from tests.programs import HOMES

# Each system has its own variables for the user's folders, and ignores the others'.
VARIABLES = (
    *("HOME", "XDG_CONFIG_HOME", "XDG_STATE_HOME", "XDG_CACHE_HOME"),
    *("USERPROFILE", "APPDATA", "LOCALAPPDATA", "WIN_PD_OVERRIDE_APPDATA", *HOMES),
)


def move_home(patch, home):
    """Put all of the user's folders in one, for this process and for those that it starts."""
    for name in VARIABLES:
        patch.setenv(name, os.fspath(home))
    for path in (speakers_folder(), user_settings_file(), log_file()):
        assert path.is_relative_to(home), "upgrade platformdirs"


class Registry:
    """A stand-in for the `winreg` module. `values` is keyed by a hive, a key and a name."""

    HKEY_CURRENT_USER, HKEY_LOCAL_MACHINE, REG_SZ = "HKCU", "HKLM", 1

    def __init__(self):
        self.values = {}
        self.OpenKey = self.CreateKey = lambda *key: nullcontext(key)
        self.SetValueEx = lambda key, name, _, __, value: self.values.update({(*key, name): value})
        self.DeleteValue = lambda key, name: self.values.pop((*key, name))
        self.QueryValueEx = self._query

    def _query(self, key, name):
        if (*key, name) not in self.values:
            raise FileNotFoundError
        return self.values[*key, name], self.REG_SZ
