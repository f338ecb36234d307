"""Weighted logistic regression, for the few weights that sit on top of a confidence model."""

from collections.abc import Sequence

import numpy as np
from scipy import optimize, special

# It keeps a weight finite where a measure parts the examples perfectly.
RIDGE = 0.1


def logistic_regression(
    measures: Sequence[Sequence[float]],
    right: Sequence[bool],
    weights: Sequence[float],
    offsets: Sequence[float] | float = 0.0,
) -> list[float]:
    """The weight of each measure, to three places. `offsets` are log odds that are given."""
    rows, targets, shares = (np.asarray(values, float) for values in (measures, right, weights))

    def loss(found: np.ndarray) -> tuple[float, np.ndarray]:
        logits = offsets + rows @ found
        total = shares @ (np.logaddexp(0, logits) - targets * logits) + RIDGE * found @ found
        return total, (shares * (special.expit(logits) - targets)) @ rows + 2 * RIDGE * found

    return optimize.minimize(loss, np.zeros(rows.shape[1]), jac=True).x.round(3).tolist()
