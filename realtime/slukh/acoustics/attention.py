"""The attention model: Whisper's own encoder and decoder, which score a text or write one."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from slukh.acoustics.spectrum import log_mel
from slukh.acoustics.tokens import WORDS, Tokens
from slukh.runtime.inference import open_session
from slukh.runtime.resources import ATTENTION_DECODER, ATTENTION_ENCODER
from slukh.units import Floats

Memory = dict[str, Floats]
"""An encoded utterance: the keys and values that each layer of the decoder attends to."""


@dataclass(frozen=True)
class Scored:
    """A text's tokens, its end last, with what the decoder expected at each of them."""

    text: str
    tokens: list[int]
    log_probabilities: Floats
    """(tokens, all the decoder's tokens)."""

    @property
    def own(self) -> Floats:
        """The log probability of each token, given the audio and the tokens before it."""
        return self.log_probabilities[range(len(self.tokens)), self.tokens]

    @property
    def gaps(self) -> Floats:
        """How far each token is behind the likeliest one in its place, in log units."""
        gaps: Floats = self.log_probabilities.max(axis=1) - self.own
        return gaps


class AttentionModel:
    """An encoder and a decoder. It holds no state of a stream, so any threads may share one."""

    def __init__(self, encoder: Path, decoder: Path) -> None:
        self._encoder, self._decoder = open_session(encoder), open_session(decoder)
        self.tokens = Tokens.from_json(self._decoder.get_modelmeta().custom_metadata_map["tokens"])
        self._memory_names = [output.name for output in self._encoder.get_outputs()]
        self._no_past = {
            one.name: np.zeros([size if size != "past" else 0 for size in one.shape], np.float32)
            for one in self._decoder.get_inputs()
            if one.name.startswith("past")
        }

    def encode(self, power: Floats) -> Memory:
        """The memory of at most 30 s of power spectra. They need no padding."""
        arrays = self._encoder.run(None, {"spectra": log_mel(power)[None]})
        return dict(zip(self._memory_names, arrays, strict=True))

    def score(self, memory: Memory, words: str) -> Scored:
        """Force the decoder through some words, which are spelt as `tokens.WORDS` says."""
        tokens = self.tokens.encode(words)
        expected, _ = self._begin(memory, WORDS, tokens)
        return Scored(words, [*tokens, self.tokens.end], expected)

    def transcribe(
        self,
        memory: Memory,
        most_tokens: int,
        prompt: str = WORDS,
        begun: Sequence[int] = (),
        barred: Sequence[int] = (),
    ) -> Scored:
        """Decode greedily, step by step. `begun` are tokens that the text must begin with.

        A text that would run past `most_tokens` is cut there, and has no end token. The `barred`
        tokens are never written.
        """
        bars = np.zeros(self.tokens.written[prompt], np.float32)
        bars[[*barred]] = -np.inf
        expected, past = self._begin(memory, prompt, begun)
        rows, tokens = list(expected), [*begun, int((expected[-1] + bars).argmax())]
        while tokens[-1] != self.tokens.end and len(tokens) < most_tokens:
            expected, past = self._step(memory, prompt, past, tokens[-1:])
            rows.append(expected[0])
            tokens.append(int((expected[0] + bars).argmax()))
        return Scored(self.tokens.decode(tokens), tokens, np.array(rows))

    def _begin(self, memory: Memory, prompt: str, tokens: Sequence[int]) -> tuple[Floats, Memory]:
        """The log probabilities after a prompt and after each token that follows it."""
        before = self.tokens.prompts[prompt]
        expected, past = self._step(memory, prompt, self._no_past, [*before, *tokens])
        return expected[len(before) - 1 :], past

    def _step(
        self, memory: Memory, prompt: str, past: Memory, tokens: list[int]
    ) -> tuple[Floats, Memory]:
        """The log probabilities after each of some more tokens, and the past with them in it."""
        known = past["past_values_0"].shape[2]
        mask = np.triu(np.full((len(tokens), known + len(tokens)), -np.inf, np.float32), known + 1)
        given = {
            "tokens": np.array([tokens], np.int64),
            "written": np.array([self.tokens.written[prompt]], np.int64),
            "mask": mask,
        }
        expected, *cache = self._decoder.run(None, given | memory | past)
        return expected[0], dict(zip(past, cache, strict=True))


@cache
def stock_attention() -> AttentionModel:
    """The shipped attention model, loaded once in a process."""
    return AttentionModel(ATTENTION_ENCODER, ATTENTION_DECODER)
