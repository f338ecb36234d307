import pytest

from slukh import InputError, load_settings


def test_trailing_pause_is_the_papers():
    assert load_settings().trailing_pause == pytest.approx(10_000 / 22_050, abs=1e-4)


def test_values_override_the_users_file_which_overrides_the_profile(write, monkeypatch):
    stock = load_settings()
    mine = write("settings.yaml", "version: 1\nsensitivity: 0,9\npre_roll: 0.5\n")
    monkeypatch.setattr("slukh.settings.loading.user_settings_file", lambda: mine)
    settings = load_settings(pre_roll=0.2)
    assert (settings.sensitivity, settings.pre_roll) == (0.9, 0.2)
    assert settings.class_beam == stock.class_beam


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "# mine\nsensitivty: 0.5",
            "line 2: .* no setting 'sensitivty'. Did you mean sensit",
        ),
        ("sensitivity: 7", "line 1: sensitivity must be a number from 0 to 1, not '7'"),
        ("sensitivity: high", "sensitivity must be a number"),
        ("sensitivity: nan", "sensitivity must be a number"),
        ("pre_roll: [1]", "pre_roll must be a number"),
        ("version: 2", "format version '2' is not known"),
        ("sensitivity 0.5", "name: value"),
    ],
)
def test_bad_setting_is_named(write, text, message):
    with pytest.raises(InputError, match=message):
        load_settings(write("settings.yaml", text))


def test_unknown_profile_is_named():
    with pytest.raises(InputError, match=r"no profile 'defualt'\. Did you mean default"):
        load_settings(profile="defualt")
