"""Small charts as inline SVG."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from .markup import Markup, joined, tag

COLOURS = ("#4477aa", "#eeaa33", "#228833", "#cc6677", "#66ccee", "#aa3377", "#999933", "#332288")
"""After Paul Tol's palettes, which people with colour blindness can tell apart."""

_WIDTH, _MARGIN = 700, 52
_NAMES, _LETTER = 168, 6
"""The width of a column of names, and roughly that of a letter."""
_Values = Sequence[float | None]


def figure(width: float, height: float, label: str, *shapes: Markup) -> Markup:
    """Make a drawing that is read out as `label`."""
    return tag(
        "svg", *shapes, viewBox=f"0 0 {width:.0f} {height:.0f}", role="img", aria_label=label
    )


def legend(colours: Mapping[str, str]) -> Markup:
    """Name the colours."""

    def key(name: str, colour: str) -> Markup:
        patch = tag("rect", width=10, height=10, fill=colour, stroke="#888")
        return tag(
            "span", tag("svg", patch, viewBox="0 0 10 10", aria_hidden="true"), name, class_="key"
        )

    return tag("p", *(key(*each) for each in colours.items()), class_="note")


def sparkline(values: _Values, band: tuple[float, float] | None, label: str) -> Markup:
    """Draw values over a shaded range."""
    known: list[float] = [value for value in (*values, *(band or ())) if value is not None]
    low, span = min(known), max(known) - min(known) or 1.0

    def height(value: float) -> float:
        return 28 - 26 * (value - low) / span

    shapes = []
    if band:
        top, bottom = height(band[1]), height(band[0])
        shapes.append(tag("rect", y=top, width=130, height=bottom - top + 0.5, fill="#dbe6f2"))
    heights = [None if value is None else height(value) for value in values]
    return figure(130, 30, label, *shapes, *_line(heights, 2, 126, COLOURS[0]))


def lines(
    series: Mapping[str, _Values], labels: Sequence[str], top: float, title: str, low: float = 0
) -> Markup:
    """Draw series from `low` to `top`, with `labels` along them. All but the first are dashed."""
    shapes, span = [], top - low
    for share in (0, 0.5, 1):
        y = 130 - 120.0 * share
        shapes.append(tag("path", d=f"M{_MARGIN} {y}H{_WIDTH - 30}", stroke="#ddd"))
        level = f"{low + span * share:g}"
        shapes.append(tag("text", level, x=_MARGIN - 8, y=y + 4, text_anchor="end"))
    width = _WIDTH - 30.0 - _MARGIN
    for at in range(0, len(labels), max(-(-len(labels) // 8), 1)):
        x = _MARGIN + width * at / max(len(labels) - 1, 1)
        shapes.append(tag("text", labels[at], x=x, y=148, text_anchor="middle"))
    colours = {name: COLOURS[at % len(COLOURS)] for at, name in enumerate(series)}
    for at, (name, values) in enumerate(series.items()):
        heights = [None if each is None else 130 - 120 * (each - low) / span for each in values]
        shapes += _line(heights, _MARGIN, width, colours[name], f"{2 + 3 * at} {3 * bool(at)}")
    return joined([figure(_WIDTH, 155, title, *shapes), legend(colours)])


def strips(rows: Mapping[str, Sequence[tuple[float, float, str]]], title: str) -> Markup:
    """Stack named rows of coloured spans, which are given in shares of 24 hours."""
    width, shapes = _WIDTH - 16.0 - _MARGIN, []
    for hour in range(0, 25, 3):
        x = _MARGIN + width * hour / 24
        shapes.append(tag("text", f"{hour:02}:00", x=x, y=10, text_anchor="middle"))
    for at, (name, spans) in enumerate(rows.items()):
        y = 16 + 14 * at
        shapes.append(tag("text", name, x=0, y=y + 10))
        shapes += (
            tag("rect", x=_MARGIN + width * a, y=y, width=width * (b - a), height=12, fill=colour)
            for a, b, colour in spans
        )
    return figure(_WIDTH, 16 + 14 * len(rows), title, *shapes)


def bars(shares: Mapping[str, float], title: str) -> Markup:
    """Draw a named bar for each value from 0 to 1."""
    width, shapes = _WIDTH - _NAMES - 50.0, []
    for at, (name, share) in enumerate(shares.items()):
        y, length = 20 * at, width * max(share, 0)
        shapes += [
            _name(name, y + 12),
            tag("rect", x=_NAMES, y=y, width=width, height=16, fill="#eee"),
            tag("rect", x=_NAMES, y=y, width=length, height=16, fill=COLOURS[0]),
            tag("text", f"{share:.3f}", x=_NAMES + width + 8, y=y + 12),
        ]
    return figure(_WIDTH, 20 * len(shares), title, *shapes)


def confusion(names: Sequence[str], counts: Sequence[Sequence[int]], title: str) -> Markup:
    """Draw a row for each true class and a column for each guess, shaded by share of the row."""
    width = max((_WIDTH - _NAMES) / len(names), 24.0)
    shapes = [_name("True ↓   Taken for →", 12)]
    for at, (name, row) in enumerate(zip(names, counts, strict=True)):
        y, middle = 20 + 22 * at, _NAMES + width * (at + 0.5)
        fits = max(map(len, names)) * _LETTER < width
        shapes.append(_name(name if fits else f"{at + 1}. {name}", y + 15))
        shapes.append(tag("text", name if fits else at + 1, x=middle, y=12, text_anchor="middle"))
        for column, number in enumerate(row):
            x, share = _NAMES + width * column, number / max(sum(row), 1)
            shade = f"hsl(210 50% {96 - 64 * share**0.5:.0f}%)"
            ink = "#fff" if share > 0.5 else "#000" if number else "#999"
            shapes += [
                tag("rect", x=x, y=y, width=width - 1, height=21, fill=shade),
                tag("text", number, x=x + width / 2, y=y + 15, text_anchor="middle", fill=ink),
            ]
    return figure(_NAMES + width * len(names), 28 + 22 * len(names), title, *shapes)


def _name(name: str, y: float) -> Markup:
    most = _NAMES // _LETTER - 1
    shown = name if len(name) <= most else f"{name[: most - 1]}…"
    return tag("text", shown, tag("title", name), x=_NAMES - 8, y=y, text_anchor="end")


def _line(
    heights: _Values, left: float, width: float, colour: str, dashes: str = "none"
) -> Iterator[Markup]:
    """Break the line where a value is missing. A value on its own is a dot."""
    step = width / max(len(heights) - 1, 1)
    for missing, run in groupby(enumerate(heights), lambda each: each[1] is None):
        if not missing:
            points = [f"{left + at * step:.1f},{y:.1f}" for at, y in run]
            yield tag(
                "polyline",
                points=" ".join([points[0], *points]),
                fill="none",
                stroke=colour,
                stroke_width=1.5 if len(points) > 1 else 3,
                stroke_linecap="round",
                stroke_dasharray=dashes,
            )
