"""The text of a Smooth solid's Cage property. Every later release must read every version."""

from __future__ import annotations

import json

from .common.cage import Boundary, Cage, CreaseRule, edge_between

VERSION = 1


class CageError(Exception):
    """A cage cannot be read, or cannot be changed as asked. The text is meant for the user."""


def stored_text(cage: Cage) -> str:
    return json.dumps({
        "version": VERSION,
        "points": cage.points,
        "faces": cage.faces,
        "creases": [[a, b, sharpness] for (a, b), sharpness in sorted(cage.creases.items())],
        "corners": sorted(cage.corners.items()),
        "holes": sorted(cage.holes),
        "boundary": cage.boundary.value,
        "crease_rule": cage.crease_rule.value,
    }, separators=(",", ":"))


def parse_stored(text: str) -> Cage:
    try:
        record = json.loads(text)
        if record["version"] > VERSION:
            raise CageError(f"The cage is stored in format {record['version']}, and this workbench "
                            f"reads up to {VERSION}. Install a newer Fairshell workbench.")
        cage = Cage(
            points=[(float(x), float(y), float(z)) for x, y, z in record["points"]],
            faces=[tuple(map(int, face)) for face in record["faces"]],
            creases={edge_between(int(a), int(b)): float(s) for a, b, s in record["creases"]},
            corners={int(vertex): float(s) for vertex, s in record["corners"]},
            holes=frozenset(map(int, record["holes"])),
            boundary=Boundary(record["boundary"]),
            crease_rule=CreaseRule(record["crease_rule"]))
    except KeyError as error:
        raise CageError(f"The stored cage is damaged: it lacks {error}.") from None
    except (TypeError, ValueError) as error:
        raise CageError(f"The stored cage is damaged: {error}.") from None
    for vertices in (*cage.faces, *cage.creases, cage.corners):
        for vertex in vertices:
            if not 0 <= vertex < len(cage.points):
                raise CageError(f"The stored cage is damaged: it has no vertex {vertex + 1}.")
    return cage
