#!/usr/bin/env python3
"""Turns the manual's pages into Pango markup, in a key file for the viewer: manual.py DOCS OUTPUT DEPFILE"""
import re
import sys
from html import escape
from pathlib import Path

FIRST = "viewer.md"
FOR_CONTRIBUTORS = {"architecture.md", "performance.md"}
INLINE = re.compile(r"(`+)(.+?)\1|\*\*(.+?)\*\*|\*(\w[^*]*)\*|\[([^]]+)\]\(([^)#]*)[^)]*\)")


def inline(text: str, pages: list[str]) -> str:
    parts, at = [], 0
    for match in INLINE.finditer(text):
        _, code, bold, italic, label, target = match.groups()
        parts.append(escape(text[at:match.start()]))
        at = match.end()
        if code:
            parts.append(f"<tt>{escape(code)}</tt>")
        elif bold or italic:
            parts.append(f"<b>{inline(bold, pages)}</b>" if bold else f"<i>{escape(italic)}</i>")
        elif target in pages:
            parts.append(f'<a href="{target}">{inline(label, pages)}</a>')
        else:
            parts.append(inline(label, pages))
    return "".join(parts) + escape(text[at:])


def table(lines: list[str], pages: list[str]) -> str:
    """A label has no columns, so each row is its first cell with the others beneath it."""
    heads, _, *rows = ([inline(cell.strip().replace("\\|", "|"), pages) for cell in re.split(r"(?<!\\)\|", line)[1:-1]]
                       for line in lines)
    return "\n\n".join(
        f"<b>{first}</b>" + "".join(f"\n<i>{head}:</i> {cell}" if len(heads) > 2 else f"\n{cell}"
                                    for head, cell in zip(heads[1:], others) if cell)
        for first, *others in rows)


def block(text: str, pages: list[str]) -> str:
    lines = text.splitlines()
    if text.startswith("```"):
        return "<tt>" + escape("\n".join(lines[1:-1])) + "</tt>"
    if text.startswith("|"):
        return table(lines, pages)
    if heading := re.match(r"(#+) (.*)", text):
        size = {1: "xx-large", 2: "x-large"}.get(len(heading[1]), "large")
        return f'<span size="{size}" weight="bold">{inline(heading[2], pages)}</span>'
    items = re.split(r"\n(?=- |\d+\. )", text)
    return "\n".join(inline(re.sub(r"^- ", "• ", " ".join(item.split())), pages) for item in items)


def markup(page: str, pages: list[str]) -> str:
    page = re.sub(r"^(!\[.*|<!--.*-->)$", "", page, flags=re.M)
    blocks = re.findall(r"^```.*?^```|^#[^\n]*|^[^\n]+(?:\n(?!```)[^\n]+)*", page, re.M | re.S)
    return "\n\n".join(block(text, pages) for text in blocks)


def main(docs: Path, output: Path, depfile: Path) -> None:
    pages = sorted((path.name for path in docs.glob("*.md") if path.name not in FOR_CONTRIBUTORS),
                   key=lambda name: (name != FIRST, name))
    groups = []
    for name in pages:
        page = (docs / name).read_text(encoding="utf-8")
        value = markup(page, pages).replace("\\", "\\\\").replace("\n", "\\n")
        groups.append(f"[{name}]\ntitle={page.splitlines()[0].lstrip('# ').replace('`', '')}\nmarkup={value}\n")
    output.write_text("".join(groups), encoding="utf-8")
    paths = (str(path).replace(" ", "\\ ") for path in [docs, *(docs / name for name in pages)])
    depfile.write_text(f"{output}: {' '.join(paths)}\n", encoding="utf-8")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
