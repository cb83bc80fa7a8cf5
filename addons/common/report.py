"""The part of the command's JSON report that the add-ons show."""

from __future__ import annotations

import enum
import json
from dataclasses import dataclass
from typing import Any


class Severity(enum.Enum):
    NOTE = "note"
    INPUT = "input"
    SURFACE = "surface"


@dataclass(frozen=True)
class Message:
    text: str
    severity: Severity


@dataclass(frozen=True)
class Report:
    record: dict[str, Any]

    @staticmethod
    def parse(text: bytes) -> Report:
        record = json.loads(text.decode("utf-8", "replace"))
        if not isinstance(record, dict):
            raise ValueError("a report is a JSON object")
        return Report(record)

    @property
    def messages(self) -> list[Message]:
        return [Message(_sentence(warning["message"]), Severity(warning["severity"]))
                for warning in self.record.get("warnings", [])]

    @property
    def folded_faces(self) -> list[int]:
        """Numbered as in the input file."""
        return [fold["face"] for fold in self.record["folds"]]

    def summary(self) -> str:
        """Such as "2 solids and 1 open shell of 48 faces"."""
        counts = (self.record["solids"], "solid"), (self.record["open_shells"], "open shell")
        bodies = " and ".join(_counted(count, noun) for count, noun in counts if count)
        return f"{bodies} of {_counted(self.record['faces'], 'face')}"


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:]
