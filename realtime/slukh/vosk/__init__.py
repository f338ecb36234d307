"""Vosk's API: `from slukh import vosk`. docs/vosk.md lists the differences."""

# ruff: noqa: N802 - the names are Vosk's

import json
import logging
import os
from enum import Enum
from typing import NoReturn

from slukh.audio.intake import Audio
from slukh.errors import InputError
from slukh.graph.vocabulary import Vocabulary
from slukh.recognition.recognizer import Recognizer
from slukh.settings.loading import load_settings
from slukh.settings.values import Settings, nearest_allowed
from slukh.transcription.choosing import lack_of, text_model_of
from slukh.vosk.grammar import NEEDS_GRAMMAR, any_speech, compile_grammar
from slukh.vosk.results import Stream, dumps

__all__ = ["EndpointerMode", "KaldiRecognizer", "Model", "SetLogLevel"]

_UNSUPPORTED = (
    *("SpkModel", "BatchModel", "BatchRecognizer", "GpuInit", "GpuThreadInit"),
    *("Processor", "list_models", "list_languages"),
)


class EndpointerMode(Enum):
    """Vosk's presets for the length of the pause that ends an utterance."""

    DEFAULT = 0
    SHORT = 1
    LONG = 2
    VERY_LONG = 3


# The factors of Vosk's Recognizer::SetEndpointerMode.
_PAUSE_SCALES = dict(zip(EndpointerMode, (1, 0.75, 1.5, 4), strict=True))


class Model:
    """A stand-in for Vosk's `Model`, which holds Slukh's settings and speaker.

    Slukh has one model, for Russian. A Vosk model's path is accepted and never opened.
    """

    def __init__(
        self,
        model_path: str | os.PathLike[str] | None = None,  # noqa: ARG002
        model_name: str | None = None,
        lang: str | None = None,
        *,
        settings: Settings | None = None,
        speaker: str | None = None,
    ) -> None:
        for given in (lang, model_name):
            if given is not None and "ru" not in given.lower().replace("_", "-").split("-"):
                raise InputError(f"Slukh knows only Russian, not {given!r}. Pass lang='ru'.")
        self._settings = settings or load_settings()
        self._speaker = speaker

    def vosk_model_find_word(self, word: str) -> int:
        """0 if the word can be pronounced, and otherwise -1: words have no numbers here."""
        try:
            compile_grammar((word,), whole_phrases=True)
        except InputError:
            return -1
        return 0


class KaldiRecognizer:
    """Vosk's streaming recognizer. Its results are JSON strings.

    `grammar` is a JSON list of phrases, whose words come in any order unless `whole_phrases`.
    With none, the transcriber writes whatever is said.
    """

    def __init__(
        self,
        model: Model,
        sample_rate: float,
        grammar: str | None = None,
        *,
        whole_phrases: bool = False,
    ) -> None:
        if not isinstance(model, Model):
            raise InputError("the first argument must be a slukh.vosk.Model.")
        self._model, self._whole_phrases = model, whole_phrases
        vocabulary, unknown = self._compiled(grammar)
        recognizer = Recognizer(
            vocabulary,
            sample_rate=sample_rate,  # type: ignore[arg-type]
            settings=model._settings,
            speaker=model._speaker,
        )
        self._stream = Stream(recognizer, unknown)

    def AcceptWaveform(self, data: Audio) -> int:
        """Take 16-bit mono PCM. Return 1 if an utterance has ended, and `Result` has it."""
        return int(self._stream.accept(data))

    def Result(self) -> str:
        """The result of the utterances that have ended; if none has, the current one is ended."""
        return dumps(self._stream.result(self._stream.take(final=False)))

    def PartialResult(self) -> str:
        """The tentative text of the utterance in progress, as `{"partial": ...}`."""
        return dumps(self._stream.partial())

    def FinalResult(self) -> str:
        """End the current utterance, and return the result of all that were not yet taken."""
        return dumps(self._stream.result(self._stream.take(final=True)))

    def Reset(self) -> None:
        """Discard the current utterance and any waiting results. Time goes on."""
        self._stream.take(final=True)

    def SetGrammar(self, grammar: str) -> None:
        """Listen for another JSON list of phrases from now on; with `[]`, for any speech."""
        self._stream.recognizer.vocabulary, self._stream.unknown = self._compiled(grammar)

    def SetWords(self, enable_words: bool) -> None:
        """Choose whether results list their words, with times, under `result`."""
        self._stream.words = bool(enable_words)

    def SetPartialWords(self, enable_partial_words: bool) -> None:
        """Choose whether partial results list their words, with times, under `partial_result`."""
        self._stream.partial_words = bool(enable_partial_words)

    def SetMaxAlternatives(self, max_alternatives: int) -> None:
        """Make each result an n-best list of up to this many `alternatives`; 0 for a plain one."""
        self._stream.set_alternatives(max_alternatives)

    def SetNLSML(self, enable_nlsml: bool) -> None:
        """Raise `NotImplementedError` if NLSML output is turned on."""
        if enable_nlsml:
            _refuse("NLSML output")

    def SetSpkModel(self, *_: object) -> NoReturn:
        """Raise `NotImplementedError`: Slukh does not identify speakers."""
        _refuse("speaker identification")

    def SrtResult(self, *_: object, **__: object) -> NoReturn:
        """Raise `NotImplementedError`: Slukh does not write subtitles."""
        _refuse("SrtResult")

    def SetEndpointerMode(self, mode: EndpointerMode | int) -> None:
        """Scale the model's trailing pause by the mode's factor. It ends the current utterance."""
        try:
            scale = _PAUSE_SCALES[EndpointerMode(mode)]
        except ValueError:
            raise InputError(f"{mode!r} is no EndpointerMode.") from None
        self._restart(trailing_pause=scale * self._model._settings.trailing_pause)

    def SetEndpointerDelays(self, t_start_max: float, t_end: float, t_max: float) -> None:
        """Set the trailing pause to `t_end` and the longest utterance to `t_max`, in seconds.

        Silence ends no utterance here, so `t_start_max` changes nothing.
        """
        if not all(isinstance(t, int | float) and t >= 0 for t in (t_start_max, t_end, t_max)):
            raise InputError("the endpointer's delays must be zero or more seconds.")
        self._restart(trailing_pause=t_end, longest_utterance=t_max)

    def _compiled(self, grammar: object) -> tuple[Vocabulary, str]:
        if phrases := _phrases(grammar):
            return compile_grammar(phrases, whole_phrases=self._whole_phrases)
        if lack := lack_of(text_model_of(self._model._settings)):
            raise InputError(f"{NEEDS_GRAMMAR} With none, {lack}")
        return any_speech(), ""

    def _restart(self, **seconds: float) -> None:
        recognizer, model = self._stream.recognizer, self._model
        self._stream.go_on_with(
            Recognizer(
                recognizer.vocabulary,
                sample_rate=recognizer.sample_rate,
                settings=nearest_allowed(model._settings, **seconds),
                speaker=model._speaker,
            )
        )


def SetLogLevel(level: int) -> None:
    """Set what Slukh logs, as in Vosk: under 0 errors only, 0 notices too, over 0 everything."""
    chosen = logging.ERROR if level < 0 else logging.DEBUG if level else logging.INFO
    logging.getLogger("slukh").setLevel(chosen)


def __getattr__(name: str) -> object:
    """A stub for an unsupported name of Vosk's, which raises when it is called.

    Many programs import such names without using them.
    """
    if name not in _UNSUPPORTED:
        raise AttributeError(f"module 'slukh.vosk' has no attribute {name!r}")
    return lambda *_, **__: _refuse(name)


def _phrases(grammar: object) -> tuple[str, ...]:
    if grammar is None:
        return ()
    try:
        phrases = json.loads(grammar) if isinstance(grammar, str | bytes) else None
    except (ValueError, RecursionError):
        phrases = None
    if not isinstance(phrases, list) or not all(isinstance(phrase, str) for phrase in phrases):
        raise InputError(
            """the grammar must be a JSON list of strings: '["да", "нет", "[unk]"]'."""
        )
    return tuple(phrases)


def _refuse(what: str) -> NoReturn:
    raise NotImplementedError(f"Slukh does not support {what}.")
