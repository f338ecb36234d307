"""Teaches Whisper to hear an utterance with no padding, and to write its words as they are said."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional
from transformers import WhisperModel

from slukh.acoustics.tokens import WORDS
from slukh.installing.hub import REPOSITORY
from training.adapting import freeze
from training.descent import TINY_BATCH_S, TINY_STEPS, descend
from training.distortion import Backgrounds
from training.examples import Corpus, batch
from training.network import HAS_BFLOAT16
from training.token_sets import TokenSet, token_set

UNADAPTED_LAYERS = 3
_IGNORED = -100


@dataclass(frozen=True)
class AttentionSchedule:
    """The settings of one training run: its length, batch size and peak learning rates."""

    steps: int
    batch_s: float
    encoder_rate: float
    decoder_rate: float
    prompt_rate: float

    def sized(self, tiny: bool) -> "AttentionSchedule":
        """This schedule, or if `tiny` a few small steps of it, for trying the recipe out."""
        return replace(self, steps=TINY_STEPS, batch_s=TINY_BATCH_S) if tiny else self


class AttentionNetwork(nn.Module):
    """A pretrained Whisper with only some of its tokens. The prompt of `WORDS` is learned."""

    def __init__(self, name: str, kept: TokenSet) -> None:
        super().__init__()
        whisper = WhisperModel.from_pretrained(
            name, dtype=torch.float32, attn_implementation="eager"
        )
        self.encoder, self.decoder, self.kept = whisper.encoder, whisper.decoder, kept
        table = self.decoder.embed_tokens.weight.detach()[kept.rows]
        self.decoder.embed_tokens = nn.Embedding.from_pretrained(table)
        self.prompt = nn.Parameter(table[kept.tokens.prompts[WORDS]].clone())
        for part in (self.encoder, self.decoder):
            part.embed_positions.requires_grad_(False)

    def states(self, spectra: Tensor) -> Tensor:
        """Log-mel spectra (batch, 80, 2 * frames) -> (batch, frames, width)."""
        encoder = self.encoder
        hidden = functional.gelu(encoder.conv2(functional.gelu(encoder.conv1(spectra))))
        hidden = hidden.transpose(1, 2) + encoder.embed_positions.weight[: hidden.shape[2]]
        for layer in encoder.layers:
            hidden = layer(hidden, None)
        return encoder.layer_norm(hidden)

    def loss(self, states: Tensor, texts: list[str]) -> Tensor:
        """The cross-entropy of each example's words, for each token."""
        tokens, table = self.kept.tokens, self.decoder.embed_tokens.weight
        rows = [torch.tensor([*tokens.encode(text), tokens.end]) for text in texts]
        targets = nn.utils.rnn.pad_sequence(rows, batch_first=True, padding_value=_IGNORED)
        prompts = self.prompt.expand(len(texts), -1, -1)
        given = torch.cat([prompts, table[targets[:, :-1].clamp(min=0)]], dim=1)
        hidden = self.decoder(inputs_embeds=given, encoder_hidden_states=states, use_cache=False)[0]
        logits = hidden[:, len(self.prompt) - 1 :] @ table[: tokens.written[WORDS]].T
        return functional.cross_entropy(logits.flatten(0, 1).float(), targets.flatten())


def small_attention() -> AttentionNetwork:
    """The shipped attention model before training: `whisper-tiny`, all of whose layers learn."""
    return AttentionNetwork("openai/whisper-tiny", token_set(for_text=False))


def large_attention() -> AttentionNetwork:
    """The large one: `whisper-small`, frozen but for the prompt and adapters in its encoder."""
    network = AttentionNetwork(REPOSITORY, token_set(for_text=True))
    for part, unadapted in ((network.encoder, UNADAPTED_LAYERS), (network.decoder, None)):
        part.requires_grad_(False)
        freeze(part.layers, unadapted or len(part.layers))
    return network


def teach(
    network: AttentionNetwork,
    corpora: list[Corpus],
    backgrounds: Backgrounds,
    schedule: AttentionSchedule,
    checkpoint: Path,
) -> None:
    """Train the network in place on corpora with words, going on from any `checkpoint`."""

    def loss_of(rng: np.random.Generator) -> Tensor:
        known: list[int] = []
        while not known:
            drawn = batch(corpora, backgrounds, schedule.batch_s, rng)
            known = [number for number, text in enumerate(drawn.texts) if text is not None]
        with torch.autocast("cpu", torch.bfloat16, HAS_BFLOAT16):
            states = network.states(torch.from_numpy(drawn.inputs[known]))
            return network.loss(states, [drawn.texts[number] for number in known])

    rates = {
        "encoder": schedule.encoder_rate,
        "decoder": schedule.decoder_rate,
        "prompt": schedule.prompt_rate,
    }
    descend(network, rates, schedule.steps, loss_of, checkpoint)
