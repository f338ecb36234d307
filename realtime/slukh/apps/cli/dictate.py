"""`slukh dictate`: dictation of formulas."""

from pathlib import Path
from typing import Annotated, Literal

import typer

import slukh
from slukh.apps.cli import options
from slukh.runtime.messages import tr
from slukh.text.output import writing


def dictate(
    file: Annotated[
        str | None,
        typer.Argument(metavar="[FILE]", help="A recording, in place of the microphone."),
    ] = None,
    *,
    text: Annotated[
        str | None, typer.Option(metavar="WORDS", help="Typed words, in place of any audio.")
    ] = None,
    form: Annotated[
        Literal["latex", "mathml", "unicode"], typer.Option("--format", help="How to write it.")
    ] = "latex",
    notation: Annotated[
        Literal["mixed", "russian", "english"],
        typer.Option(help="russian: tg, ctg, [0; 1]. english: 3.14, [0, 1]."),
    ] = "mixed",
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Also add each formula to this file."),
    ] = None,
    document: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Keep the whole solution in this .md or .tex file."),
    ] = None,
    export: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Convert the solution to this .docx, .md or .tex file."),
    ] = None,
    clipboard: Annotated[bool, typer.Option("--clipboard", help="Also copy each formula.")] = False,
    typed: Annotated[
        bool, typer.Option("--type", help="Also type each formula into the focused window.")
    ] = False,
    preview: Annotated[
        bool, typer.Option("--preview", help="Show the formula typeset, on a local page.")
    ] = False,
    words: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Your additions to the spoken language.")
    ] = None,
    rate: options.Rate = None,
    device: options.Device = None,
    push_to_talk: options.PushToTalk = None,
    speaker: options.Speaker = None,
    sensitivity: options.Sensitivity = None,
    assignments: options.Set = None,
    config: options.Config = None,
) -> None:
    """Dictate formulas in Russian. «готово» prints one and starts the next."""
    from slukh.apps.dictation.keeper import Keeper
    from slukh.apps.dictation.outputs import Outputs
    from slukh.apps.dictation.session import Session
    from slukh.desktop.push_to_talk import talk_key
    from slukh.formula.dictation import LONGEST_RUN_S
    from slukh.formula.editing.whole_text import edited
    from slukh.formula.language.phrases import Language
    from slukh.formula.language.typed import utterances_of

    if sum(source is not None for source in (file, text, device)) > 1:
        raise slukh.InputError(tr("give only one of a file, --text and --device."))
    if push_to_talk and (file or text is not None):
        raise slukh.InputError(
            tr("--push-to-talk is for the microphone; leave out the file or --text.")
        )
    if output and file and output.resolve() == Path(file).resolve():
        raise slukh.InputError(
            tr("{output}: this is the recording. Name another file for --output.", output=output)
        )
    if output and output.resolve() in {path.resolve() for path in (document, export) if path}:
        raise slukh.InputError(
            tr("{output}: this is the document. Name another file for --output.", output=output)
        )
    language = Language(words)
    keeper = Keeper(document, export, language, notation)
    if export and document and not (file or device or preview or text is not None):
        if not keeper.editor.lines:
            raise slukh.InputError(tr("{path}: is empty, or is not there.", path=document))
        keeper.export(keeper.editor)
        return
    utterances = None if text is None else utterances_of(options.typed_text(text), language)
    if utterances == []:
        raise slukh.InputError(tr("--text is empty. Write a formula in words: «икс в кубе»."))
    editors = edited(utterances, language, keeper.editor) if utterances else None
    settings = options.settings_from(
        "default", config, sensitivity, [f"longest_utterance={LONGEST_RUN_S}", *(assignments or ())]
    )
    with writing(output or Path()):
        outputs = Outputs(form, notation, output, clipboard=clipboard, typed=typed)
    keeper.check_writing()
    with Session(language, outputs, keeper, preview=preview) as session:
        if editors:
            session.read(editors)
        elif file:
            session.hear_file(file, rate, settings, speaker)
        else:
            session.listen(device, settings, speaker, talk_key(push_to_talk))
