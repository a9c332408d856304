"""Name the curves of a plot by what tells them apart. What they share goes into the title."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple


class Setting(NamedTuple):
    """A run, in phrases that may be empty."""

    decoder: str
    parameters: str
    code: str
    field: str
    channel: str

    @classmethod
    def of(cls, decoder: str, code: str, channel: str) -> Setting:
        """Cut up the descriptions of a decoder and a code, ours or Sage's."""
        name = re.split(r" (?:for|of) \[", decoder.replace(f" for {code}", ""))[0]
        name = re.sub(r"<(?:\w+\.|<locals>\.)*(\w+) object at \w+>", r"\1", name)
        parts = re.fullmatch(r"(\[[\d, ]+\]) (.*) (over GF\(\d+\))", code)
        size, kind, field = parts.groups() if parts else ("", code, "")
        return cls(name.replace(" decoder", ""), size, kind, field, channel)

    def only(self, chosen: Sequence[bool]) -> str:
        decoder, size, kind, field, channel = (part if keep else "" for part, keep in zip(self, chosen))
        code = " ".join(filter(None, (size, kind, field)))
        return ", ".join(filter(None, (decoder, code, channel)))


def title_and_labels(settings: Sequence[Setting]) -> tuple[str, list[str]]:
    """Return what all runs share, and for each the rest. Runs that look the same are numbered."""
    differs = [len(set(phrases)) > 1 for phrases in zip(*settings)]
    if not any(differs):
        differs[0] = True  # a curve needs some name, and takes its decoder's
    labels = [setting.only(differs) for setting in settings]
    numbered = [
        f"{label} ({labels[: i + 1].count(label)})" if labels.count(label) > 1 else label
        for i, label in enumerate(labels)
    ]
    return settings[0].only([not flag for flag in differs]), numbered
