"""Which of Whisper's 51,865 tokens a decoder keeps."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from huggingface_hub import hf_hub_download
from transformers.convert_slow_tokenizer import bytes_to_unicode

from slukh.acoustics.tokens import TEXT, WORDS, Tokens

END = 50257
# <|startoftranscript|><|ru|><|transcribe|><|notimestamps|>
RUSSIAN_PROMPT = (50258, 50263, 50359, 50363)

# Patterns of UTF-8 bytes. A piece of a word may begin or end in the middle of a letter.
_PIECE = rb" ?[\x80-\xbf]?(?:%b)*[\xd0\xd1]?"
_OF_WORDS = re.compile(_PIECE % rb"\xd0[\xb0-\xbf]|\xd1[\x80-\x8f]")
_OF_TEXT = re.compile(
    _PIECE % rb"\xd0[\x81\x90-\xbf]|\xd1[\x80-\x8f\x91]" + rb"| ?(?:\d+|[.,!?:;%-]|\.\.\.)"
)


@dataclass(frozen=True)
class TokenSet:
    """A decoder's tokens, and the row of Whisper's embeddings that each begins as."""

    tokens: Tokens
    rows: list[int]


def token_set(*, for_text: bool) -> TokenSet:
    """The tokens of Russian words in small letters, and `for_text` those of any Russian text."""
    pieces = {row: piece for row, piece in _pieces().items() if piece}
    kept = {row: piece for row, piece in pieces.items() if _OF_WORDS.fullmatch(piece)} | {END: b""}
    if for_text:
        kept |= {row: piece for row, piece in pieces.items() if _OF_TEXT.fullmatch(piece)}
    prompts = dict.fromkeys([WORDS, TEXT][: 1 + for_text], len(RUSSIAN_PROMPT))
    return TokenSet(Tokens([*kept.values()], prompts), [*kept, *RUSSIAN_PROMPT * len(prompts)])


def _pieces() -> Mapping[int, bytes]:
    """The bytes of each of Whisper's text tokens, in their order. All its sizes share them."""
    listed = Path(hf_hub_download("openai/whisper-tiny", "vocab.json")).read_text(encoding="utf-8")
    byte_of = {letter: byte for byte, letter in bytes_to_unicode().items()}
    rows = sorted((row, name) for name, row in json.loads(listed).items() if row < END)
    return {row: bytes(byte_of[letter] for letter in name) for row, name in rows}
