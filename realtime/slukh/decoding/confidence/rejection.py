"""Whether the nearest phrase becomes a command."""

from dataclasses import replace
from math import inf

from slukh.decoding.confidence.model import ConfidenceModel, logistic
from slukh.decoding.decoder import Choice
from slukh.events import Reason

# Two phrases this close in score cannot be told apart, at any sensitivity.
NARROWEST_MARGIN = 1.0
# A number must beat every number outside the vocabulary by this much: 54 is a poor guess at 64.
NARROWEST_NUMBER_LEAD = 2.0
# A rival this close is blamed for a rejection, if the phrase would have passed without it.
CLOSE_MARGIN = 5.0


def confidence_in(choice: Choice, model: ConfidenceModel) -> float:
    """A phrase can have no more than its share against a rival: half, against a homophone."""
    lead = min(choice.margin, choice.number.lead if choice.number else inf)
    prior = choice.prior.log_odds(*choice.wording) - choice.doubt
    return logistic(min(model.log_odds(choice.fit) + prior, lead))


def judge(choice: Choice, model: ConfidenceModel, needed: float) -> tuple[float, Reason | None]:
    """Return the confidence, and the reason for a rejection if there is one."""
    confidence, lead = confidence_in(choice, model), choice.number.lead if choice.number else inf
    if not choice.has_majority:
        return confidence, "no_majority"
    if lead < min(NARROWEST_NUMBER_LEAD, choice.margin - NARROWEST_MARGIN):
        # The number that beats it, or all but does, is not one of the vocabulary's.
        return confidence, "not_in_vocabulary"
    if confidence >= needed and abs(choice.margin) >= NARROWEST_MARGIN:
        return confidence, None
    blamed = (
        choice.margin < CLOSE_MARGIN
        and logistic(model.log_odds(unrivalled(choice).fit) - choice.doubt) >= needed
    )
    return confidence, "ambiguous" if blamed else "not_in_vocabulary"


def unrivalled(choice: Choice) -> Choice:
    """The same choice, had no other phrase come near it."""
    return replace(choice, has_majority=True, margin=inf, fit=choice.fit.with_margin(inf))
