"""The stages that train the networks, each with its schedule."""

import copy
from functools import cached_property
from pathlib import Path

import numpy as np
import torch

from slukh.acoustics.attention import AttentionModel
from slukh.acoustics.encoder import Encoder
from slukh.endpoint.options import LONGEST_DRAFT_S
from slukh.runtime import resources
from slukh.units import frames_in
from training import adapting, attention, export
from training.attention import AttentionNetwork, AttentionSchedule
from training.bridging import bridge
from training.descent import blend
from training.distilling import DraftSchedule, distil
from training.examples import Corpus, batch
from training.fitting import Schedule, fit, label
from training.labelling import RealSpeech
from training.material import Material
from training.network import PhonemeEncoder, student
from training.pruning import pruned
from training.restoring import restore
from training.running import kept

TUNING = Schedule(
    steps=2800,
    batch_s=24,
    encoder_rate=8e-5,
    head_rate=3e-4,
    smoothing=0.01,
    by_frame=0.06,
    by_sequence=3,
    by_silence=0.5,
)
LARGE = Schedule(
    steps=2600,
    batch_s=12,
    encoder_rate=1.2e-3,
    head_rate=3e-3,
    smoothing=0.01,
    by_frame=0.25,
    by_sequence=2.5,
)
DRAFT = DraftSchedule(steps=2000, batch_s=16, rate=1e-4, pruning_batches=120)
ATTENTION = AttentionSchedule(
    steps=1800, batch_s=16, encoder_rate=5e-5, decoder_rate=1.5e-5, prompt_rate=1e-3
)
LABELLER = AttentionSchedule(
    steps=300, batch_s=8, encoder_rate=3e-4, decoder_rate=0, prompt_rate=3e-3
)
LARGE_ATTENTION = AttentionSchedule(
    steps=500, batch_s=8, encoder_rate=3e-4, decoder_rate=0, prompt_rate=2e-3
)
# How far the tuned encoder's weights go back to where they began, and then towards Whisper's own.
UNTUNED_SHARE, WHISPER_SHARE = 0.15, 0.16
# How far the attention model's go back to Whisper's: those of its encoder, and of its decoder.
UNTAUGHT_SHARES = 0.5, 0.3
# The share of the speech with no text that tuning hears, as the first encoder labels it.
LABELLED_STRIDE = 8
BRIDGE_BATCHES = 30
# The draft encoder keeps so many of the 6,144 feed-forward neurons.
DRAFT_NEURONS = 1536


class Stages:
    """Trains each network on the material as `first` labels it, and writes it into `output`."""

    def __init__(
        self, material: Material, first: PhonemeEncoder, output: Path, *, tiny: bool
    ) -> None:
        self._material, self._first, self._output, self._tiny = material, first, output, tiny
        self._work = material.work
        export.export(first, material.prior, self._work / "first.onnx")
        self.aligner = Encoder(self._work / "first.onnx")
        self._backgrounds = material.backgrounds(material.synthetic(self.aligner))

    @cached_property
    def real(self) -> RealSpeech:
        """The user's recordings, with their labels."""
        return self._material.real(self.aligner, self._transcriber)

    def tune_encoder(self, released: list[Path]) -> None:
        """Write the small phoneme encoder, and its bridge to each of the `released` ones."""
        network, prior = copy.deepcopy(self._first), self._material.prior
        schedule, path = TUNING.sized(self._tiny), self._output / resources.ENCODER.name
        fit(network, self._corpora, self._backgrounds, schedule, self._work / "tuned.pt", prior)
        blend(network, self._first, UNTUNED_SHARE)
        whisper = student()
        whisper.head = network.head
        blend(network, whisper, WHISPER_SHARE)
        export.export(network, prior, path)
        how = self._corpora, self._backgrounds, 2 if self._tiny else BRIDGE_BATCHES
        bridges = {
            old.digest: bridge(Encoder(path), old, *how).astype(np.float16)
            for old in map(Encoder, released)
        }
        np.savez_compressed(self._output / resources.BRIDGES.name, **bridges)

    def distil_draft(self) -> None:
        """Write the draft encoder, from the small phoneme encoder that is in the output."""
        schedule = DRAFT.sized(self._tiny)

        def draw(rng: np.random.Generator) -> torch.Tensor:
            drawn = batch(self._corpora, self._backgrounds, schedule.batch_s, rng)
            return torch.from_numpy(drawn.inputs)

        whole = restore(self._output / resources.ENCODER.name)
        batches = map(draw, np.random.default_rng(0).spawn(schedule.pruning_batches))
        draft = pruned(whole, batches, DRAFT_NEURONS)
        distil(draft, whole, draw, schedule, self._work / "draft.pt")
        # It hears only short audio, and the rest of this table is a fifth of the file.
        draft.positions.data = draft.positions.data[: frames_in(LONGEST_DRAFT_S)]
        export.export(draft, self._material.prior, self._output / resources.DRAFT_ENCODER.name)

    def adapt_large_encoder(self) -> None:
        """Write the large phoneme encoder's adapters."""
        torch.manual_seed(0)
        network, prior, schedule = adapting.large(), self._material.prior, LARGE.sized(self._tiny)
        fit(network, self._corpora, self._backgrounds, schedule, self._work / "large.pt", prior)
        export.export_large(network, prior, self._output / resources.ADAPTERS.name)

    def teach_attention(self) -> None:
        """Write the shipped attention model."""
        network, untaught = attention.small_attention(), attention.small_attention()
        self._teach(network, self.real.for_training, ATTENTION, "attention")
        blend(network.encoder, untaught.encoder, UNTAUGHT_SHARES[0])
        blend(network.decoder, untaught.decoder, UNTAUGHT_SHARES[1])
        halves = resources.ATTENTION_ENCODER, resources.ATTENTION_DECODER
        export.export_attention(network, *(self._output / half.name for half in halves))

    def teach_large_attention(self) -> None:
        """Write the large attention model's adapters. It goes on from the labeller."""
        network = self._labeller()
        self._teach(network, self.real.for_training, LARGE_ATTENTION, "large_attention")
        export.export_large_attention(network, self._output / resources.ATTENTION_ADAPTERS.name)

    @cached_property
    def _corpora(self) -> list[Corpus]:
        some = self._material.voices[::LABELLED_STRIDE]
        labelled = kept(self._work / "labelled.pickle", lambda: label(self._first, some))
        return self._material.everything(self.aligner, labelled, self.real.for_training)

    def _labeller(self) -> AttentionNetwork:
        """The large attention model, taught on speech that needs no labelling."""
        torch.manual_seed(0)
        self._teach(network := attention.large_attention(), [], LABELLER, "labeller")
        return network

    def _transcriber(self) -> AttentionModel:
        export.export_large_attention(self._labeller(), path := self._work / "labeller.npz")
        return export.built_large_attention(path, self._work)

    def _teach(
        self, network: AttentionNetwork, real: list, schedule: AttentionSchedule, name: str
    ) -> None:
        corpora, sized = self._material.with_words(self.aligner, real), schedule.sized(self._tiny)
        attention.teach(network, corpora, self._backgrounds, sized, self._work / f"{name}.pt")
