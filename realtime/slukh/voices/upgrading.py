"""Makes a voice that was enrolled with an earlier encoder suit this one."""

import logging
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from slukh.runtime.messages import tr
from slukh.runtime.resources import BRIDGES
from slukh.voices.store import load_voice, save_voice
from slukh.voices.voice import Correction, Voice

if TYPE_CHECKING:
    from slukh.acoustics.encoder import Encoder

log = logging.getLogger(__name__)


def voice_for(name: str, encoder: "Encoder") -> Voice:
    """A speaker's stored voice, with its correction made to suit this encoder.

    A voice that kept its lessons is fitted anew, once. One that did not goes over a bridge.
    """
    voice = load_voice(name)
    if voice.correction is None or voice.correction.encoder == encoder.digest:
        return voice
    if not voice.lessons:
        return replace(voice, correction=_bridged(voice.correction, encoder))
    from slukh.voices.correcting import fit_correction  # noqa: PLC0415 - scipy is slow to import

    log.info(tr("fitting the voice of %s to this release's model; that is done once."), name)
    voice = replace(voice, correction=fit_correction(voice.lessons, encoder))
    with suppress(OSError):
        save_voice(name, voice)
    return voice


def _bridged(correction: Correction, encoder: "Encoder") -> Correction | None:
    """A correction mapped to this encoder; None, with a warning, if no bridge is shipped.

    A bridge is the linear map from this encoder's states to those of a released one.
    """
    with np.load(BRIDGES, allow_pickle=False) as bridges:
        if correction.encoder in bridges:
            bridge = bridges[correction.encoder].astype(np.float32)
            return Correction(bridge @ correction.weights, encoder.digest)
    log.warning(tr("this speaker was enrolled with another model. Enrol again for the full gain."))
    return None
