import errno
import os
import shutil
import subprocess
import sys
from functools import partial
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import erf, softmax

import slukh
from slukh.acoustics.encoder import Encoder
from slukh.acoustics.large import is_any_installed, models_folder
from slukh.installing import hub
from slukh.installing.checkpoint import Checkpoint, on_disk
from slukh.installing.large import PREFIX, build, install
from slukh.installing.network import to_onnx
from tests import programs, whispers

BASE, ADAPTERS = whispers.toy()
FILE = whispers.safetensors(BASE)


def in_memory(content):
    return Checkpoint("model.safetensors", lambda first, last: iter([content[first:last]]))


def built(checkpoint):
    return build(checkpoint, ADAPTERS, lambda _: None)


@pytest.fixture(autouse=True)
def _own_data_folder(tmp_path, monkeypatch):
    for name in ("XDG_DATA_HOME", "WIN_PD_OVERRIDE_LOCAL_APPDATA"):
        monkeypatch.setenv(name, os.fspath(tmp_path))
    monkeypatch.setattr(hub, "RETRY_S", 0)
    monkeypatch.delenv("HF_TOKEN", raising=False)
    monkeypatch.setattr(hub.constants, "HF_TOKEN_PATH", os.fspath(tmp_path / "token"))


def plain_twin(spectra):
    """Whisper's encoder as its paper gives it, in floats, with the adapter apart."""
    w = {n.removeprefix(PREFIX): t for n, t in BASE.items()} | ADAPTERS.weights

    def gelu(x):
        return x * (1 + erf(x / 2**0.5)) / 2

    def linear(x, name):
        return x @ w[f"{name}.weight"].T + w.get(f"{name}.bias", 0)

    def norm(x, name):
        x = (x - x.mean(1, keepdims=True)) / np.sqrt(x.var(1, keepdims=True) + 1e-5)
        return x * w[f"{name}.weight"] + w[f"{name}.bias"]

    x = spectra
    for name, step in (("conv1", 1), ("conv2", 2)):
        windows = np.lib.stride_tricks.sliding_window_view(np.pad(x, ((0, 0), (1, 1))), 3, axis=1)
        x = np.einsum("oik,itk->ot", w[f"{name}.weight"], windows[:, ::step])
        x = gelu(x + w[f"{name}.bias"][:, None])
    x = x.T + w["embed_positions.weight"][: x.shape[1]]
    for layer in ("layers.0.", "layers.1."):
        y = norm(x, f"{layer}self_attn_layer_norm")
        parts = (np.split(linear(y, f"{layer}self_attn.{p}_proj"), 2, axis=1) for p in "qkv")
        heads = [softmax(q @ k.T / 8, axis=1) @ v for q, k, v in zip(*parts, strict=True)]
        x = x + linear(np.hstack(heads), f"{layer}self_attn.out_proj")
        wide = gelu(linear(norm(x, f"{layer}final_layer_norm"), f"{layer}fc1"))
        x = x + linear(wide, f"{layer}fc2")
    x += linear(linear(wide, "layers.1.fc2.down"), "layers.1.fc2.up")
    return linear(norm(x, "norm"), "head")


@pytest.mark.parametrize("frames", [1, 2, 37])
def test_built_model_is_whisper_with_the_adapters_merged(write, frames):
    folder = write("копия whisper/model.safetensors", FILE).parent
    encoder = Encoder(install(on_disk(folder), ADAPTERS, lambda _: None))
    spectra = np.random.default_rng(0).uniform(-0.8, 1.2, (80, 2 * frames)).astype("f")
    expected = plain_twin(spectra)
    assert (encoder.encode(spectra)[0] - expected).std() < 0.04 * expected.std()


def test_a_network_with_no_outliers_gives_the_same_on_one_scale(write, monkeypatch):
    monkeypatch.setattr("slukh.installing.large.to_onnx", partial(to_onnx, has_outliers=False))
    encoder = Encoder(write("small.onnx", built(in_memory(FILE))))
    spectra = np.random.default_rng(0).uniform(-0.8, 1.2, (80, 74)).astype("f")
    expected = plain_twin(spectra)
    assert (encoder.encode(spectra)[0] - expected).std() < 0.06 * expected.std()


def test_only_what_is_used_is_downloaded_and_the_bar_counts_it():
    pieces = []
    with whispers.hub(FILE) as server:
        content = build(hub.at_url(server.url), ADAPTERS, pieces.append)
    assert content == built(in_memory(FILE))
    assert sum(pieces) == ADAPTERS.base_bytes
    assert server.sent < ADAPTERS.base_bytes + 10_000
    assert not any("Authorization" in headers for headers in server.requests)


@pytest.mark.parametrize("fault", [{"status": 200}, {"breaks_after": 300_000}], ids=str)
def test_download_survives_a_mirror_with_no_ranges_and_a_line_that_breaks(fault):
    with whispers.hub(FILE, **fault) as server:
        assert built(hub.at_url(server.url)) == built(in_memory(FILE))


def test_a_rate_limit_is_waited_out_and_an_endless_one_is_named(monkeypatch):
    waits = []
    monkeypatch.setattr("time.sleep", waits.append)
    with whispers.hub(FILE, limited=2) as server:
        assert built(hub.at_url(server.url)) == built(in_memory(FILE))
    assert [wait >= 1 for wait in waits] == [True, True]
    with (
        whispers.hub(FILE, limited=99) as server,
        pytest.raises(slukh.SlukhError, match=r"429.*FOLDER"),
    ):
        built(hub.at_url(server.url))


@pytest.mark.parametrize(("is_withheld", "sent"), [(False, "Bearer hf_mine"), (True, None)])
def test_the_users_token_is_sent_unless_they_have_forbidden_that(monkeypatch, is_withheld, sent):
    monkeypatch.setenv("HF_TOKEN", "hf_mine")
    monkeypatch.setattr(hub.constants, "HF_HUB_DISABLE_IMPLICIT_TOKEN", is_withheld)
    with whispers.hub(FILE) as server:
        built(hub.at_url(server.url))
    assert {headers["Authorization"] for headers in server.requests} == {sent}


@pytest.mark.parametrize(
    ("fault", "cause", "requests"),
    [({"status": 404}, "404", 1), ({"status": 503}, "503", 3), ({"breaks_after": 0}, "closed", 3)],
)
def test_failed_download_names_its_cause_and_the_way_round(fault, cause, requests):
    with (
        whispers.hub(FILE, **fault) as server,
        pytest.raises(slukh.SlukhError, match=f"{cause}.*--from FOLDER"),
    ):
        install(hub.at_url(server.url), ADAPTERS, lambda _: None)
    assert (len(server.requests), [*models_folder().iterdir()]) == (requests, [])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not a safetensors file"),
        (b"version https://git-lfs.github.com/spec/v1\n", "not a safetensors file"),
        (b"<!doctype html><title>Sign in to the Wi-Fi</title>", "not a safetensors file"),
        (FILE[:100], "cut short"),
        (FILE[:-1], "cut short"),
        (FILE[:-1] + b"\x00", "weights differ"),
        (whispers.safetensors({n: t.astype("f2") for n, t in BASE.items()}), "converted copy"),
        (whispers.safetensors({n: np.tile(t, 2) for n, t in BASE.items()}), "larger model"),
        (whispers.safetensors({}), "another model"),
    ],
    ids=range(9),
)
def test_wrong_weights_are_refused_and_the_installed_model_stays(content, cause):
    path = install(in_memory(FILE), ADAPTERS, lambda _: None)
    before = path.read_bytes()
    with pytest.raises(slukh.InputError, match=f"is not openai/whisper-small: .*{cause}"):
        install(in_memory(content), ADAPTERS, lambda _: None)
    assert ([*models_folder().iterdir()], path.read_bytes()) == ([path], before)


@given(st.integers(0, 8 + int.from_bytes(FILE[:8], "little")), st.sampled_from(b'019-.,"[}e\xff'))
def test_any_slip_in_the_header_is_refused_or_harmless(place, byte):
    try:
        content = built(in_memory(FILE[:place] + bytes([byte]) + FILE[place + 1 :]))
    except slukh.InputError:
        return
    assert content == built(in_memory(FILE))


def test_full_disk_is_found_before_the_download(monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=5_000_000))
    with whispers.hub(FILE) as server, pytest.raises(slukh.SlukhError, match="has 5 MB free"):
        install(hub.at_url(server.url), ADAPTERS, lambda _: None)
    assert server.requests == []


def test_disk_that_fills_at_the_last_moment_leaves_nothing(monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space left"):
        install(in_memory(FILE), ADAPTERS, lambda _: None)
    assert [*models_folder().iterdir()] == []


def test_installing_clears_away_an_older_model_and_what_a_kill_left():
    models_folder().mkdir(parents=True)
    for name in ("large-0123456789ab.onnx", "tmp1234.partial", "notes.txt"):
        (models_folder() / name).touch()
    path = install(in_memory(FILE), ADAPTERS, lambda _: None)
    assert {one.name for one in models_folder().iterdir()} == {path.name, "notes.txt"}


@pytest.mark.parametrize(
    ("damage", "has_checksum"),
    [(b"\x55", True), (bytes(2**18), True), (bytes(2**18), False)],
    ids=range(3),
)
def test_damage_inside_the_weights_is_named(damage, has_checksum):
    path = install(in_memory(FILE), ADAPTERS, lambda _: None)
    content = path.read_bytes()[: None if has_checksum else -16]
    path.write_bytes(content)
    assert "the large one load" in programs.slukh("doctor").out
    table = content.index(BASE[f"{PREFIX}embed_positions.weight"].astype("f2").tobytes())
    path.write_bytes(content[:table] + damage + content[table + len(damage) :])
    assert "the large model is damaged" in programs.slukh("doctor").out


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGKILL")
def test_a_model_that_is_being_written_stays_until_its_writer_is_killed():
    program = "import os, sys; from slukh.runtime.storage import replace_file\n"
    program += "from slukh.acoustics.large import large_path\n"
    program += "os.fsync = lambda _: input('written\\n'); replace_file(large_path(), bytes(999))"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", program], **pipes) as writer:
        writer.stdout.readline()
        assert (is_any_installed(), len([*models_folder().iterdir()])) == (False, 1)
        writer.kill()
    assert (is_any_installed(), [*models_folder().iterdir()]) == (False, [])
