#!/usr/bin/env python3
"""Every link in the manual leads to a file and a heading, and no page or picture is left out."""
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
README = ROOT / "README.md"
PAGES = sorted(ROOT.glob("docs/**/*.md"))


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.M | re.S)


def anchors(page):
    """As GitHub makes them from headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), flags=re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    for path, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose(page)):
        yield (page.parent / path).resolve() if path else page, anchor


def faults():
    linked = set()
    for page in [README, *PAGES]:
        for target, anchor in links(page):
            linked.add(target)
            if not target.exists():
                yield f"{page} links to {target}, which does not exist"
            elif anchor and anchor not in anchors(target):
                yield f"{page} links to #{anchor}, which is no heading of {target}"
    for page in set(PAGES) - {target for target, _ in links(README)}:
        yield f"the README does not list {page}"
    for picture in set(ROOT.glob("docs/pictures/*")) - linked:
        yield f"no page shows {picture}"


sys.exit("\n".join(faults()) or 0)
