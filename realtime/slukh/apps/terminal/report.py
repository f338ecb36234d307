"""Events as lines of JSON, or of text for people."""

import json
from dataclasses import asdict, dataclass

from slukh import Command, Event
from slukh.runtime.messages import tr
from slukh.text.output import printable
from slukh.wording import (
    describe_actions,
    describe_meaning,
    describe_reason,
    describe_rival,
    describe_stage,
)

_FIELD_ORDER = ("type", "source", "start", "end", "decided")
_SET_APART = ("confidence", "explanation", "actions", "repeat")


@dataclass(frozen=True)
class Report:
    """A printer of events; `name_source` starts a text line with the recording's name."""

    as_json: bool
    explain: bool
    name_source: bool = False

    def show(self, event: Event) -> None:
        """Print an event on standard output, with its explanation if `explain` is set."""
        if self.as_json:
            print(self._json(event), flush=True)
            return
        prefix = f"{event.source}: " if self.name_source else ""
        details = _details(event) if self.explain else []
        for line in (prefix + _summary(event), *details):
            print(printable(line), flush=True)

    def _json(self, event: Event) -> str:
        fields = {name: value for name, value in vars(event).items() if name not in _SET_APART}
        ordered = dict.fromkeys(_FIELD_ORDER) | fields | {"type": event.type}
        ordered["confidence"] = round(event.confidence, 4)
        if isinstance(event, Command) and event.actions:
            ordered |= {"actions": list(map(asdict, event.actions)), "repeat": event.repeat}
        if self.explain:
            ordered["explanation"] = asdict(event.explanation)
        return json.dumps(ordered, ensure_ascii=False)


def _summary(event: Event) -> str:
    when = tr("{start:7.2f} s", start=event.start)
    if isinstance(event, Command):
        actions = f"  [{describe_actions(event)}]" if event.actions else ""
        return f"{when}  ✓ {describe_meaning(event)}  ({event.confidence:.2f}){actions}"
    nearest = (
        tr(
            "; nearest «{nearest}»  ({confidence:.2f})",
            nearest=event.nearest,
            confidence=event.confidence,
        )
        if event.nearest
        else ""
    )
    return tr(
        "{when}  ✗ rejected: {reason}{nearest}",
        when=when,
        reason=describe_reason(event.reason),
        nearest=nearest,
    )


def _details(event: Event) -> list[str]:
    why = event.explanation
    if not why.kept:
        return []
    rows = {
        tr("classes"): why.classes,
        tr("phonemes"): why.phonemes,
        tr("kept"): " → ".join(
            f"{count} {describe_stage(stage)}" for stage, count in why.kept.items()
        ),
        tr("votes"): ", ".join(f"{system} «{text}»" for system, text in why.votes.items()),
        tr("runner-up"): f"«{why.runner_up}»" if why.runner_up else "",
    }
    if rival := describe_rival(event):
        rows[tr("rival")] = rival
    if why.transcript is not None:
        rows[tr("2nd pass")] = why.transcript and f"«{why.transcript}»"
    if why.model == "large":
        rows[tr("model")] = tr("the large one was asked too")
    none = tr("none")
    return [f"{'':13}{name:10} {value or none}" for name, value in rows.items()]
