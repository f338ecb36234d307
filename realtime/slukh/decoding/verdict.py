"""Whether the nearest phrase becomes a command."""

from math import inf

from slukh.decoding.confidence import ConfidenceModel, logistic
from slukh.decoding.decoder import Choice
from slukh.events import Reason

# Two phrases this close in score cannot be told apart, at any sensitivity.
NARROWEST_MARGIN = 1.0
# A rival this close is blamed for a rejection, if the phrase would have passed without it.
CLOSE_MARGIN = 5.0


def judge(choice: Choice, model: ConfidenceModel, needed: float) -> tuple[float, Reason | None]:
    """Return the confidence, and the reason for a rejection if there is one."""
    # A phrase can have no more than its share against the runner-up: half, against a homophone.
    confidence = min(model.probability(choice.fit), logistic(choice.margin))
    if not choice.has_majority:
        return confidence, "no_majority"
    if confidence >= needed and abs(choice.margin) >= NARROWEST_MARGIN:
        return confidence, None
    blamed = choice.margin < CLOSE_MARGIN and model.probability(unrivalled(choice).fit) >= needed
    return confidence, "ambiguous" if blamed else "not_in_vocabulary"


def unrivalled(choice: Choice) -> Choice:
    """The same choice, had no other phrase come near it."""
    return Choice(choice.meaning, True, inf, choice.fit.with_margin(inf))
