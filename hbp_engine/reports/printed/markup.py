"""HTML in which all text is escaped unless it was made here."""

from collections.abc import Iterable, Sequence
from html import escape

_STYLE = """
@page { size: A4; margin: 16mm }
body { font: 14px/1.45 system-ui, sans-serif; color: #1c1c1c; background: #fff; max-width: 50em;
  margin: 2em auto; padding: 0 1em; overflow-wrap: break-word; print-color-adjust: exact }
h1 { font-size: 1.7em; margin: 0; overflow-wrap: anywhere }
h2 { font-size: 1.15em; margin: 1.8em 0 .5em; break-after: avoid; border-bottom: 2px solid #1c1c1c }
h3 { font-size: 1em; margin: 1.4em 0 .4em; break-after: avoid }
table { border-collapse: collapse; width: 100% }
th, td { text-align: left; vertical-align: middle; padding: .35em .7em .35em 0;
  border-bottom: 1px solid #ddd }
thead th, .note { color: #555; font-size: .9em; font-weight: normal }
tr, svg { break-inside: avoid }
svg { display: block; width: 100%; height: auto; font-size: 11px }
td svg { width: 9em }
.wide { overflow-x: auto }
.key { display: inline-block; margin-right: 1em }
.key svg { display: inline-block; width: 1em; margin-right: .3em; vertical-align: -.15em }
@media print { body { margin: 0; max-width: none; font-size: 11px } }
"""


class Markup(str):
    """Text that is HTML already."""

    __slots__ = ()


def tag(name: str, /, *children: object, **attributes: object) -> Markup:
    """Make an element. In an attribute's name, `_` stands for `-`, or at the end for nothing."""
    pairs = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{escape(_text(value))}"'
        for key, value in attributes.items()
    )
    return Markup(f"<{name}{pairs}>{joined(children)}</{name}>")


def joined(parts: Iterable[object]) -> Markup:
    """Put text and elements one after another."""
    return Markup("".join(p if isinstance(p, Markup) else escape(_text(p)) for p in parts))


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Markup:
    """Make a table."""
    head = tag("thead", tag("tr", *(tag("th", each, scope="col") for each in header)))
    body = tag("tbody", *(tag("tr", *(tag("td", cell) for cell in row)) for row in rows))
    return tag("div", tag("table", head, body), class_="wide")


def note(text: str) -> Markup:
    """Make a paragraph of small print."""
    return tag("p", text, class_="note")


def page(title: str, *body: object) -> str:
    """Make a whole page."""
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        '<meta http-equiv="Content-Security-Policy" '
        "content=\"default-src 'none'; style-src 'unsafe-inline'\">"
        f"{tag('title', title)}<style>{_STYLE}</style></head>"
        f"<body>{tag('main', tag('h1', title), *body)}</body></html>\n"
    )


def _text(value: object) -> str:
    return f"{value:.1f}".removesuffix(".0") if isinstance(value, float) else str(value)
