"""An evaluation, as JSON or as advice."""

import json
from functools import partial

from slukh.evaluation.scoring import Outcome, Score, score, suggest_sensitivity
from slukh.text.output import printable

SHOWN_CONFUSIONS = 20
FEW_CLIPS = 30


def report_scores(outcomes: list[Outcome], current: float | None, as_json: bool) -> None:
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
        print(f"The answer came {1000 * now.delay_s:.0f} ms after the speech, as a median.")
    if now.confusions:
        print("\nConfusions:")
    for (said, fired), count in now.confusions.most_common(SHOWN_CONFUSIONS):
        heard = f"«{fired}»" if fired else "nothing"
        print(printable(f"{count:4}  {f'«{said}»' if said else 'noise'} → {heard}"))
    if len(now.confusions) > SHOWN_CONFUSIONS:
        print("      --json lists the rest.")
    if best is None:
        return
    if best == current:
        print(f"\nKeep the sensitivity at {current:g}.")
    else:
        print(f"\nTry --sensitivity {best:g}, in place of {current:g}. It would give:")
        print(_summary(score(outcomes, best)))
    if min(now.commands, now.strangers) < FEW_CLIPS:
        print(f"For a surer answer, list at least {FEW_CLIPS} commands and as many other phrases.")


def _summary(result: Score) -> str:
    share = f" ({result.right / result.commands:.1%})" if result.commands else ""
    missed = result.commands - result.right - result.wrong
    return (
        f"Commands: {result.commands}; right {result.right}{share}, wrong {result.wrong}, "
        f"missed {missed}.\n"
        f"Other phrases: {result.strangers}; false accepts {result.false_accepts}."
    )
