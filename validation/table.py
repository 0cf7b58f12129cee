"""Runs the modules of a package, prints their rows as Markdown, and keeps one page of docs/ current."""

import argparse
import importlib
import pkgutil
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Protocol

ROOT = Path(__file__).resolve().parent.parent


class Unavailable(Exception):
    """A topic needs data or a program that this machine doesn't have."""


class Row(Protocol):
    @property
    def failed(self) -> bool: ...

    def cells(self) -> Sequence[str]: ...


def reference(name: str) -> Path:
    """A file of reference data that isn't ours to distribute, from beside the checkout."""
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        raise Unavailable(f"../shared/data/{name} is not present")
    return path


def run(package: str, page: str, header: Sequence[str], footnote: str = "") -> int:
    """A module's docstring gives its section of the page: the first line a title, the rest the method."""
    topics = [module.name for module in pkgutil.iter_modules(importlib.import_module(package).__path__)]
    parser = argparse.ArgumentParser()
    parser.add_argument("topics", nargs="*", help=f"any of: {', '.join(topics)} (default: all)")
    parser.add_argument("--write", action="store_true", help=f"update docs/{page}")
    arguments = parser.parse_args()
    if unknown := set(arguments.topics) - set(topics):
        parser.error(f"no such topic: {', '.join(sorted(unknown))}")
    failures = 0
    for topic in arguments.topics or topics:
        try:
            module = importlib.import_module(f"{package}.{topic}")
            rows: list[Row] = list(module.rows())
        except Unavailable as reason:
            print(f"{topic}: skipped, because {reason}", file=sys.stderr)
            continue
        title, _, method = (module.__doc__ or topic).strip().partition("\n")
        lines = [header, ["---"] * len(header), *(row.cells() for row in rows)]
        table = "\n".join(f"| {' | '.join(cells)} |" for cells in lines)
        paragraphs = [
            f"## {title.rstrip('.')}",
            method.strip(),
            table,
            f"Topic `{topic}`. {footnote}".strip(),
        ]
        section = "\n\n".join(filter(None, paragraphs)) + "\n"
        print(section, flush=True)
        failures += sum(row.failed for row in rows) if rows else 1
        if arguments.write:
            _replace_section(ROOT / "docs" / page, topic, section)
    if failures:
        print(f"{failures} accuracy checks failed", file=sys.stderr)
    return 1 if failures else 0


def _replace_section(page: Path, topic: str, section: str) -> None:
    introduction, *sections = re.split(r"^(?=## )", page.read_text(encoding="utf-8"), flags=re.MULTILINE)
    kept = [old.rstrip() + "\n" for old in sections if f"\nTopic `{topic}`." not in old]
    page.write_text("\n".join([introduction.rstrip() + "\n", *sorted([*kept, section])]), encoding="utf-8")
