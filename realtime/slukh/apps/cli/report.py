"""Events as lines of JSON, or of text for people."""

import json
from dataclasses import asdict, dataclass

from slukh import Command, Event, Explanation
from slukh.apps.cli.status import printable

_REASONS = {
    "not_in_vocabulary": "not in the vocabulary",
    "ambiguous": "fits two phrases",
    "no_majority": "the three voters disagree",
    "too_short": "too short",
    "too_long": "too long",
    "audio_lost": "audio was lost",
}
_FIELD_ORDER = ("type", "source", "start", "end", "decided")


@dataclass(frozen=True)
class Report:
    as_json: bool
    explain: bool
    name_source: bool = False

    def show(self, event: Event) -> None:
        if self.as_json:
            print(self._json(event), flush=True)
            return
        prefix = f"{event.source}: " if self.name_source else ""
        details = _details(event.explanation) if self.explain else []
        for line in (prefix + _summary(event), *details):
            print(printable(line), flush=True)

    def _json(self, event: Event) -> str:
        fields = asdict(event)
        confidence, explanation = fields.pop("confidence"), fields.pop("explanation")
        ordered = dict.fromkeys(_FIELD_ORDER) | fields | {"confidence": round(confidence, 4)}
        if self.explain:
            ordered["explanation"] = explanation
        return json.dumps(ordered, ensure_ascii=False)


def _summary(event: Event) -> str:
    when = f"{event.start:7.2f} s"
    if isinstance(event, Command):
        slots = "".join(f" {name}={value}" for name, value in event.slots.items())
        meaning = f" → {event.command}{slots}" if slots or event.command != event.text else ""
        return f"{when}  ✓ {event.text}{meaning}  ({event.confidence:.2f})"
    nearest = f"; nearest «{event.nearest}»  ({event.confidence:.2f})" if event.nearest else ""
    return f"{when}  ✗ rejected: {_REASONS[event.reason]}{nearest}"


def _details(why: Explanation) -> list[str]:
    if not why.kept:
        return []
    rows = {
        "classes": why.classes,
        "phonemes": why.phonemes,
        "kept": " → ".join(f"{count} {stage}" for stage, count in why.kept.items()),
        "votes": ", ".join(f"{system} «{text}»" for system, text in why.votes.items()),
        "runner-up": f"«{why.runner_up}»" if why.runner_up else "",
    }
    return [f"{'':13}{name:10} {value or 'none'}" for name, value in rows.items()]
