"""An evaluation, as JSON or as advice."""

import json
from functools import partial

from slukh.evaluation.scoring import Outcome, Score, score, suggest_sensitivity
from slukh.runtime.messages import tr
from slukh.text.output import printable

SHOWN_CONFUSIONS = 20
FEW_CLIPS = 30


def report_scores(outcomes: list[Outcome], current: float | None, as_json: bool) -> None:
    """Print an evaluation's counts and confusions, and the sensitivity that it suggests.

    `current` is the sensitivity in use, or None for a profile that has none.
    """
    now = score(outcomes, 1 if current is None else current)
    best = None if current is None else suggest_sensitivity(partial(score, outcomes), current)
    if as_json:
        confusions = [
            {"said": said, "fired": fired or None, "count": count}
            for (said, fired), count in now.confusions.most_common()
        ]
        advice = {"sensitivity": current, "suggested_sensitivity": best, "confusions": confusions}
        delay = {"delay_s": now.delay_s and round(now.delay_s, 3)}
        print(json.dumps(vars(now) | delay | advice, ensure_ascii=False))
        return
    print(_summary(now))
    if now.delay_s is not None:
        print(
            tr(
                "The answer came {delay_s:.0f} ms after the speech, as a median.",
                delay_s=1000 * now.delay_s,
            )
        )
    if now.confusions:
        print(tr("\nConfusions:"))
    for (said, fired), count in now.confusions.most_common(SHOWN_CONFUSIONS):
        heard = f"«{fired}»" if fired else tr("nothing")
        meant = f"«{said}»" if said else tr("noise")
        print(printable(f"{count:4}  {meant} → {heard}"))
    if len(now.confusions) > SHOWN_CONFUSIONS:
        print(tr("      --json lists the rest."))
    if best is None:
        return
    if best == current:
        print(tr("\nKeep the sensitivity at {current:g}.", current=current))
    else:
        print(
            tr(
                "\nTry --sensitivity {best:g}, in place of {current:g}. It would give:",
                best=best,
                current=current,
            )
        )
        print(_summary(score(outcomes, best)))
    if min(now.commands, now.strangers) < FEW_CLIPS:
        print(
            tr(
                "For a surer answer, list at least {few_clips} commands and as many other phrases.",
                few_clips=FEW_CLIPS,
            )
        )


def _summary(result: Score) -> str:
    share = f" ({result.right / result.commands:.1%})" if result.commands else ""
    missed = result.commands - result.right - result.wrong
    return tr(
        "Commands: {commands}; right {right}{share}, wrong {wrong}, missed {missed}.\nOther "
        "phrases: {strangers}; false accepts {false_accepts}.",
        commands=result.commands,
        right=result.right,
        share=share,
        wrong=result.wrong,
        missed=missed,
        strangers=result.strangers,
        false_accepts=result.false_accepts,
    )
