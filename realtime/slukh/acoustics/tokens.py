"""The attention decoder's tokens: those of Whisper's byte pairs that Russian needs."""

import json
import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from math import inf

WORDS, TEXT = "words", "text"
"""The prompts. After one the decoder writes words as they are said, in small letters and with е
for ё. After the other it writes as Whisper does, with capitals, digits and punctuation.
"""


class Tokens:
    """A byte-pair code: the pieces of `WORDS`, an empty one for the end, the rest, then prompts.

    Those of `WORDS` are in Whisper's order, which is the order in which they are merged.
    """

    def __init__(self, pieces: Sequence[bytes], prompt_lengths: Mapping[str, int]) -> None:
        self._pieces, self.end = pieces, pieces.index(b"")
        self._numbers = {piece: number for number, piece in enumerate(pieces[: self.end])}
        self.written = {WORDS: self.end + 1, TEXT: len(pieces)}
        """How many of the first tokens may be written after each prompt."""
        self.prompts: dict[str, list[int]] = {}
        first = len(pieces)
        for name, length in prompt_lengths.items():
            self.prompts[name] = list(range(first, first + length))
            first += length

    @classmethod
    def from_json(cls, text: str) -> "Tokens":
        """The tokens that `to_json` wrote."""
        pieces, prompt_lengths = json.loads(text)
        return cls([piece.encode("latin-1") for piece in pieces], prompt_lengths)

    @cached_property
    def of_digits(self) -> list[int]:
        """The tokens that write a number in digits, or its per cent sign."""
        return [n for n, piece in enumerate(self._pieces) if re.search(rb"[0-9%]", piece)]

    @cached_property
    def after_a_word(self) -> list[int]:
        """The tokens of `WORDS` that show a word to be over: a new word's, and the end."""
        return [n for n, piece in enumerate(self._pieces[: self.end + 1]) if piece[:1] in b" "]

    def to_json(self) -> str:
        """The tokens as text, to be stored with a model."""
        lengths = {name: len(prompt) for name, prompt in self.prompts.items()}
        return json.dumps([[piece.decode("latin-1") for piece in self._pieces], lengths])

    def encode(self, text: str) -> list[int]:
        """The tokens of some words, each with a space before it. Each letter must have a piece."""
        return [
            self._numbers[p] for word in text.split() for p in self._merged(f" {word}".encode())
        ]

    def decode(self, tokens: Sequence[int]) -> str:
        """The text of some tokens. Half a letter is left out."""
        content = b"".join(self._pieces[token] for token in tokens)
        return " ".join(content.decode(errors="ignore").split())

    def _merged(self, word: bytes) -> list[bytes]:
        pieces = [bytes([byte]) for byte in word]
        while ranks := [self._numbers.get(a + b, inf) for a, b in pairwise(pieces)]:
            if (best := min(ranks)) == inf:
                break
            place = ranks.index(best)
            pieces[place : place + 2] = [pieces[place] + pieces[place + 1]]
        return pieces
