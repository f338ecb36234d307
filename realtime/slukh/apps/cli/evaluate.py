"""`slukh evaluate`."""

import json
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import slukh
from slukh.apps.cli import options
from slukh.apps.cli.status import BAD_INPUT, complain
from slukh.apps.wording import printable

if TYPE_CHECKING:
    from slukh.evaluation.scoring import Outcome, Score

LONGEST_CLIP_S, LONGEST_NOISE_S = 300, 600
# With no noise asked for there is still a trace, as no microphone gives digital silence.
QUIET_DB, USUAL_SNR_DB = 60, 12
SHOWN_CONFUSIONS = 20
FEW_CLIPS = 30


def evaluate(
    listing: Annotated[
        Path, typer.Argument(metavar="LIST.tsv", help="A table with the columns file and text.")
    ],
    vocab: options.Vocab,
    *,
    noise: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A recording of noise to mix in.")
    ] = None,
    snr: Annotated[
        int | None,
        typer.Option(min=-10, max=90, metavar="DB", help="How far under the voice the noise is."),
    ] = None,
    speaker: options.Speaker = None,
    as_json: options.Json = False,
    sensitivity: options.Sensitivity = None,
    assignments: options.Set = None,
    config: options.Config = None,
    profile: options.Profile = "default",
) -> None:
    """Score your own recordings, list the confusions, and suggest a sensitivity."""
    from slukh.apps.cli.display import progress_bar
    from slukh.audio.files import read_whole
    from slukh.evaluation.evaluator import Evaluator
    from slukh.evaluation.streams import pink_noise
    from slukh.text.lists import read_list

    rows, vocabulary = read_list(listing), slukh.Vocabulary(vocab)
    settings = options.settings_from(profile, config, sensitivity, assignments)
    background = read_whole(str(noise), LONGEST_NOISE_S) if noise else pink_noise(10)
    if not background.std():
        raise slukh.InputError(f"{noise}: holds only silence. Give a recording of noise.")
    snr_db = (USUAL_SNR_DB if noise else QUIET_DB) if snr is None else snr
    evaluator = Evaluator(vocabulary, settings, speaker, background, snr_db)
    outcomes, failed = [], False
    with progress_bar(listing.name, len(rows), "files") as advance:
        for row in rows:
            try:
                outcomes += evaluator.hear(read_whole(str(row.file), LONGEST_CLIP_S), row.text)
            except slukh.InputError as error:
                complain(f"{row.place}: {error}")
                failed = True
            advance(1)
    if outcomes:
        _report(outcomes, evaluator.sensitivity, as_json)
    if failed:
        raise typer.Exit(BAD_INPUT)


def _report(outcomes: "list[Outcome]", current: float | None, as_json: bool) -> None:
    from slukh.evaluation.scoring import score, suggest_sensitivity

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


def _summary(result: "Score") -> str:
    share = f" ({result.right / result.commands:.1%})" if result.commands else ""
    missed = result.commands - result.right - result.wrong
    return (
        f"Commands: {result.commands}; right {result.right}{share}, wrong {result.wrong}, "
        f"missed {missed}.\n"
        f"Other phrases: {result.strangers}; false accepts {result.false_accepts}."
    )
