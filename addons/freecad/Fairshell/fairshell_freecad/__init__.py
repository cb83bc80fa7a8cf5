"""The Fairshell workbench. Its features also work without a window, from scripts."""

from pathlib import Path

RESOURCES = Path(__file__).parent.parent / "resources"


def icon(name: str) -> str:
    return str(RESOURCES / f"{name}.svg")
