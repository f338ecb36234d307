"""Rejection: whether the best phrase becomes a command, and the reason if it does not."""

from slukh.decoding.confidence.features import Features
from slukh.decoding.confidence.model import ConfidenceModel, logistic
from slukh.events import Reason
from slukh.vocabulary.definition import CommandDefinition

# In log units, as are the next. Two phrases this close cannot be told apart, at any sensitivity.
NARROWEST_MARGIN = 1.0
# A number must beat every number outside the vocabulary by this much: 54 is a poor guess at 64.
NARROWEST_NUMBER_LEAD = 2.0
# A runner-up this close is blamed for a rejection, if the phrase would have passed without it.
CLOSE_MARGIN = 5.0


def needed_confidence(sensitivity: float | None, command: CommandDefinition) -> float:
    """The least confidence at which a command fires."""
    return max(1 - (sensitivity or 0), command.confidence)


def judge(features: Features, model: ConfidenceModel, needed: float) -> tuple[float, Reason | None]:
    """The confidence, and the reason for a rejection if there is one."""
    confidence, margin = model.confidence(features), features.margin
    if not features.has_majority:
        return confidence, "no_majority"
    if features.number_lead < min(NARROWEST_NUMBER_LEAD, margin - NARROWEST_MARGIN):
        # The number that beats it, or all but does, is not one of the vocabulary's.
        return confidence, "not_in_vocabulary"
    if confidence >= needed and abs(margin) >= NARROWEST_MARGIN:
        return confidence, None
    is_ambiguous = (
        margin < CLOSE_MARGIN
        and logistic(model.log_odds(features.without_runner_up()) - features.penalty) >= needed
    )
    return confidence, "ambiguous" if is_ambiguous else "not_in_vocabulary"
