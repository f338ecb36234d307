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
from numpy.lib.stride_tricks import sliding_window_view
from scipy.special import erf, log_softmax, softmax

import slukh
from slukh.acoustics.attention import AttentionModel
from slukh.acoustics.encoder import Encoder
from slukh.acoustics.large import DOWNLOAD_MB, is_any_installed, models_folder, open_large
from slukh.acoustics.spectrum import log_mel
from slukh.acoustics.tokens import TEXT, WORDS
from slukh.installing import hub
from slukh.installing.checkpoint import Checkpoint, on_disk
from slukh.installing.large import (
    DECODER,
    ENCODER,
    Adapters,
    build_phoneme_encoder,
    install,
    read_base,
)
from slukh.installing.network import phoneme_encoder
from slukh.runtime.resources import ATTENTION_ADAPTERS
from tests import programs, whispers
from tests.recordings import hear, spoken

BASE, ADAPTERS, ATTENTION = whispers.toy()
FILE = whispers.safetensors(BASE)


def in_memory(content):
    return Checkpoint("model.safetensors", lambda first, last: iter([content[first:last]]))


def built(checkpoint, advance=lambda _: None):
    return build_phoneme_encoder(read_base(checkpoint, ATTENTION, advance), ADAPTERS)


def installed(checkpoint):
    return install(checkpoint, ADAPTERS, ATTENTION, lambda _: None)


@pytest.fixture(autouse=True)
def _own_data_folder(tmp_path, monkeypatch):
    for name in ("XDG_DATA_HOME", "WIN_PD_OVERRIDE_LOCAL_APPDATA"):
        monkeypatch.setenv(name, os.fspath(tmp_path))
    monkeypatch.setattr(hub, "RETRY_S", 0)
    monkeypatch.delenv("HF_TOKEN", raising=False)
    monkeypatch.setattr(hub.constants, "HF_TOKEN_PATH", os.fspath(tmp_path / "token"))


class PlainWhisper:
    """A part of Whisper as its paper gives it, in floats, with the adapter apart."""

    def __init__(self, prefix, added):
        self.w = {n.removeprefix(prefix): t for n, t in BASE.items() if prefix in n} | added

    def linear(self, x, name):
        return x @ self.w[f"{name}.weight"].T + self.w.get(f"{name}.bias", 0)

    def norm(self, x, name):
        x = (x - x.mean(1, keepdims=True)) / np.sqrt(x.var(1, keepdims=True) + 1e-5)
        return x * self.w[f"{name}.weight"] + self.w[f"{name}.bias"]

    def attend(self, x, name, states=None, mask=0):
        y = self.norm(x, f"{name}_layer_norm")
        given = zip([y, *[y if states is None else states] * 2], "qkv", strict=True)
        parts = (np.split(self.linear(z, f"{name}.{p}_proj"), 2, axis=1) for z, p in given)
        heads = [softmax(q @ k.T / 8 + mask, axis=1) @ v for q, k, v in zip(*parts, strict=True)]
        return x + self.linear(np.hstack(heads), f"{name}.out_proj")

    def feed(self, x, layer):
        wide = gelu(self.linear(self.norm(x, f"{layer}final_layer_norm"), f"{layer}fc1"))
        if f"{layer}fc2.up.weight" in self.w:
            x = x + self.linear(self.linear(wide, f"{layer}fc2.down"), f"{layer}fc2.up")
        return x + self.linear(wide, f"{layer}fc2")

    def encode(self, x, norm):
        for name, step in (("conv1", 1), ("conv2", 2)):
            windows = sliding_window_view(np.pad(x, ((0, 0), (1, 1))), 3, axis=1)
            x = np.einsum("oik,itk->ot", self.w[f"{name}.weight"], windows[:, ::step])
            x = gelu(x + self.w[f"{name}.bias"][:, None])
        x = x.T + self.w["embed_positions.weight"][: x.shape[1]]
        for layer in ("layers.0.", "layers.1."):
            x = self.feed(self.attend(x, f"{layer}self_attn"), layer)
        return self.norm(x, norm)

    def decode(self, x, states):
        x = x + self.w["embed_positions.weight"][: len(x)]
        for layer in ("layers.0.", "layers.1."):
            x = self.attend(x, f"{layer}self_attn", mask=np.triu(np.full((len(x),) * 2, -1e9), 1))
            x = self.feed(self.attend(x, f"{layer}encoder_attn", states), layer)
        return self.norm(x, "layer_norm")


def gelu(x):
    return x * (1 + erf(x / 2**0.5)) / 2


def plain_twin(spectra):
    whisper = PlainWhisper(ENCODER, ADAPTERS.weights)
    return whisper.linear(whisper.encode(spectra, "norm"), "head")


def plain_scores(power, prompt, tokens):
    states = PlainWhisper(ENCODER, ATTENTION.weights).encode(log_mel(power), "layer_norm")
    decoder, facts = PlainWhisper(DECODER, {}), ATTENTION.facts
    table = decoder.w["embed_tokens.weight"][facts["rows"]]
    begun, written = {WORDS: (facts["prompt"], 6), TEXT: (table[-2:], 8)}[prompt]
    hidden = decoder.decode(np.vstack([begun, table[tokens[:-1]]]), states)
    return log_softmax(hidden[1:] @ table[:written].T, axis=1)


@pytest.mark.parametrize("frames", [1, 2, 37])
def test_built_model_is_whisper_with_the_adapters_merged(write, frames):
    folder = write("копия whisper/model.safetensors", FILE).parent
    encoder = Encoder(installed(on_disk(folder))[0])
    spectra = np.random.default_rng(0).uniform(-0.8, 1.2, (80, 2 * frames)).astype("f")
    expected = plain_twin(spectra)
    assert (encoder.encode(spectra)[0] - expected).std() < 0.04 * expected.std()


@pytest.mark.parametrize("frames", [1, 37])
def test_built_decoder_is_whispers_both_forced_and_step_by_step(frames):
    model = AttentionModel(*installed(in_memory(FILE))[1:])
    power = np.random.default_rng(0).random((2 * frames, 201), "f") ** 9
    memory = model.encode(power)
    forced = model.score(memory, "da ada")
    assert forced.tokens == [4, 0, 2, 3, 5]
    written = [model.transcribe(memory, 7, prompt, begun=[2, 1]) for prompt in (WORDS, TEXT)]
    assert max(len(one.tokens) for one in written) > 3
    for scored, prompt in zip([forced, *written], (WORDS, WORDS, TEXT), strict=True):
        expected = plain_scores(power, prompt, scored.tokens)
        assert (scored.log_probabilities - expected).std() < 0.06 * expected.std()


def test_a_network_with_no_outliers_gives_the_same_on_one_scale(write, monkeypatch):
    monkeypatch.setattr(
        "slukh.installing.large.phoneme_encoder", partial(phoneme_encoder, has_outliers=False)
    )
    encoder = Encoder(write("small.onnx", built(in_memory(FILE))))
    spectra = np.random.default_rng(0).uniform(-0.8, 1.2, (80, 74)).astype("f")
    expected = plain_twin(spectra)
    assert (encoder.encode(spectra)[0] - expected).std() < 0.06 * expected.std()


def test_only_what_is_used_is_downloaded_and_the_bar_counts_it():
    pieces = []
    with whispers.hub(FILE) as server:
        content = built(hub.at_url(server.url), pieces.append)
    assert content == built(in_memory(FILE))
    assert sum(pieces) == ATTENTION.base_bytes
    assert server.sent < ATTENTION.base_bytes + 20_000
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
        installed(hub.at_url(server.url))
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
    before = {path: path.read_bytes() for path in installed(in_memory(FILE))}
    with pytest.raises(slukh.InputError, match=f"is not openai/whisper-small: .*{cause}"):
        installed(in_memory(content))
    assert {path: path.read_bytes() for path in models_folder().iterdir()} == before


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
        installed(hub.at_url(server.url))
    assert server.requests == []


def test_disk_that_fills_at_the_last_moment_leaves_nothing(monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space left"):
        installed(in_memory(FILE))
    assert [*models_folder().iterdir()] == []


def test_installing_clears_away_an_older_model_and_what_a_kill_left():
    models_folder().mkdir(parents=True)
    for name in ("large-0123456789ab.onnx", "tmp1234.partial", "notes.txt"):
        (models_folder() / name).touch()
    paths = installed(in_memory(FILE))
    assert {*models_folder().iterdir()} == {*paths, models_folder() / "notes.txt"}


def test_a_model_from_before_the_decoder_still_works_and_says_what_it_lacks(caplog):
    for half in installed(in_memory(FILE))[1:]:
        half.unlink()
    assert open_large().attention is None
    hear(["спасибо"], spoken("спасибо"), model="large")
    assert caplog.text == ""
    assert "`slukh model install large` adds its decoder" in programs.slukh("model").out


@pytest.mark.parametrize("half", [1, 2])
def test_a_damaged_half_of_the_attention_model_is_named(half):
    installed(in_memory(FILE))[half].write_bytes(b"\x08\x09 half")
    with pytest.raises(slukh.InputError, match="the large model is damaged"):
        open_large()


@pytest.mark.parametrize(
    ("damage", "has_checksum"),
    [(b"\x55", True), (bytes(2**18), True), (bytes(2**18), False)],
    ids=range(3),
)
def test_damage_inside_the_weights_is_named(damage, has_checksum):
    path = installed(in_memory(FILE))[0]
    content = path.read_bytes()[: None if has_checksum else -16]
    path.write_bytes(content)
    assert "the large one load" in programs.slukh("doctor").out
    table = content.index(BASE[f"{ENCODER}embed_positions.weight"].astype("f2").tobytes())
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


def test_the_size_that_users_are_told_is_that_of_the_weights_that_are_read():
    assert round(Adapters.load(ATTENTION_ADAPTERS).base_bytes / 1e6) == DOWNLOAD_MB
