"""Structured pruning: an encoder's feed-forward layers lose the neurons that matter least.

It is Optimal Brain Surgeon (Hassibi and Stork 1993) by whole neurons, as in ZipLM (Kurtic et al.
2023). The other neurons of a layer take over what they can of a removed one's work. What is left is
weighed by how much it moves the phoneme posteriors, so that all layers compete on one scale.
"""

import copy
from collections.abc import Iterable, Iterator
from functools import partial

import torch
from torch import Tensor, nn
from torch.nn import functional

from training.network import PhonemeEncoder

# Neurons go this many at a time, since the runtime multiplies matrices in blocks of 16.
GROUP = 16
RIDGE = 1e-4


class LayerMoments:
    """The moments of a linear layer's input, and of the gradient at its output."""

    def __init__(self, layer: nn.Linear) -> None:
        self._frames, self._sums = 0, torch.zeros(layer.in_features).double()
        self._products = torch.zeros(layer.in_features, layer.in_features).double()
        self._gradients = torch.zeros(layer.out_features, layer.out_features).double()

    def observe(self, _: nn.Module, inputs: tuple[Tensor], output: Tensor) -> None:
        """A forward hook, which adds the layer's input now and its gradient when that is known."""
        rows = inputs[0].detach().flatten(0, 1)
        self._frames += len(rows)
        self._sums += rows.sum(dim=0)
        self._products += rows.T @ rows
        output.register_hook(self._observe_gradient)

    def _observe_gradient(self, gradient: Tensor) -> None:
        rows = gradient.flatten(0, 1)
        self._gradients += rows.T @ rows

    def mean(self) -> Tensor:
        """The mean input; (neurons,)."""
        return self._sums / self._frames

    def covariance(self) -> Tensor:
        """The covariance of the input; (neurons, neurons)."""
        return _with_ridge(self._products / self._frames - self.mean().outer(self.mean()))

    def fisher(self) -> Tensor:
        """The Fisher information that the posteriors have of the output; (width, width)."""
        return _with_ridge(self._gradients / self._frames)


def pruned(network: PhonemeEncoder, batches: Iterable[Tensor], neurons: int) -> PhonemeEncoder:
    """A copy with so many feed-forward neurons in all, chosen on some batches of log-mel input."""
    moments, network = _measured(network, batches), copy.deepcopy(network)
    layers = list(zip(network.layers, moments, strict=True))
    steps = [list(_removals(layer.fc2, own)) for layer, own in layers]
    kept = [torch.arange(layer.fc2.in_features) for layer, _ in layers]
    while sum(map(len, kept)) > neurons:
        cheapest = min((own[0][0], number) for number, own in enumerate(steps) if own)[1]
        kept[cheapest] = steps[cheapest].pop(0)[1]
    for (layer, own), some in zip(layers, kept, strict=True):
        _keep(layer, some, own)
    return network


def _measured(network: PhonemeEncoder, batches: Iterable[Tensor]) -> list[LayerMoments]:
    """The moments of each feed-forward layer's second matrix."""
    network = copy.deepcopy(network).requires_grad_(False)
    moments = [LayerMoments(layer.fc2) for layer in network.layers]
    for layer, own in zip(network.layers, moments, strict=True):
        layer.fc2.register_forward_hook(own.observe)
    draw = partial(torch.multinomial, num_samples=1, generator=torch.Generator().manual_seed(0))
    for inputs in batches:
        logits = network(inputs.requires_grad_()).flatten(0, 1)
        # The Fisher information is that of labels drawn from the network's own posteriors.
        functional.cross_entropy(logits, draw(logits.softmax(1))[:, 0], reduction="sum").backward()
    return moments


def _removals(layer: nn.Linear, moments: LayerMoments) -> Iterator[tuple[float, Tensor]]:
    """The harm of removing each further group of neurons, and the neurons that are then left."""
    weights = torch.linalg.cholesky(moments.fisher()).T @ layer.weight.detach().double()
    inverse, left = moments.covariance().inverse(), torch.arange(layer.in_features)
    while len(left) > GROUP:
        order = (weights.square().sum(dim=0) / inverse.diagonal()).argsort()
        gone, rest = order[:GROUP], order[GROUP:]
        block = inverse[gone][:, gone].inverse()
        harm = (weights[:, gone] @ block * weights[:, gone]).sum().item()
        update = block @ inverse[gone][:, rest]
        weights = weights[:, rest] - weights[:, gone] @ update
        inverse, left = inverse[rest][:, rest] - inverse[rest][:, gone] @ update, left[rest]
        yield harm, left


def _keep(layer: nn.Module, neurons: Tensor, moments: LayerMoments) -> None:
    """Narrow a layer to some neurons, and fit them by least squares to the output of all."""
    first, second = layer.fc1.state_dict(), layer.fc2.state_dict()
    covariance, mean, whole = moments.covariance(), moments.mean(), second["weight"].double()
    fitted = torch.linalg.solve(covariance[neurons][:, neurons], covariance[neurons] @ whole.T).T
    bias = second["bias"] + whole @ mean - fitted @ mean[neurons]
    layer.fc1, layer.fc2 = nn.Linear(len(whole), len(neurons)), nn.Linear(len(neurons), len(whole))
    layer.fc1.load_state_dict({name: values[neurons] for name, values in first.items()})
    layer.fc2.load_state_dict({"weight": fitted, "bias": bias})


def _with_ridge(matrix: Tensor) -> Tensor:
    return matrix + RIDGE * matrix.diagonal().mean() * torch.eye(len(matrix))
