"""The report's section on cutting long recordings into tasks."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hbp_engine.numerics.arrays import Array
from hbp_engine.reports.printed.charts import lines
from hbp_engine.reports.printed.markup import Markup, note, table, tag

from ..progress import Progress
from ..recordings import RATE, LabelledRecording, Track
from . import segmentation
from .activities import main_activity, stretches
from .segmentation import Span
from .signals import vertical
from .wording import not_run

_LONG = 60 * RATE
_PLOTTED = 400


def segmentation_section(
    recordings: Sequence[LabelledRecording], progress: Progress
) -> Iterator[Markup]:
    """Set the spans that each method finds against the labelled ones."""
    tracks = [t for each in recordings for t in each.tracks.values() if len(t.labels) >= _LONG]
    upward = {track: vertical(track) for track in progress(tracks, "Segmenting")}
    yield tag("h2", "Segmenting a long recording")
    yield from _onsets(upward)
    yield from _peaks(upward)


def _doing(track: Track, *activities: str) -> NDArray[np.bool_]:
    names = [name for name in np.unique(track.labels) if main_activity(name) in activities]
    return np.isin(track.labels, names)


def _long(values: NDArray[np.str_ | np.bool_]) -> list[Span]:
    return [
        (first, end) for first, end in stretches(values) if end - first >= segmentation.SHORTEST
    ]


def _onsets(upward: Mapping[Track, Array]) -> Iterator[Markup]:
    walks = {track: _long(_doing(track, "walking")) for track in upward}
    levels = {
        track: segmentation.envelope(signal)
        for track, signal in upward.items()
        if walks[track] and not _doing(track, "walking").all()
    }
    if not levels:
        yield not_run("onset-based segmentation", "a minute or more with walks and pauses in it")
        return
    own = {track: segmentation.own_threshold(level) for track, level in levels.items()}
    published = dict.fromkeys(levels, segmentation.PUBLISHED_THRESHOLD)
    yield tag("p", "By onsets: a walk lasts while the vertical acceleration is above a threshold.")
    yield _scores(
        {
            name: [(walks[t], segmentation.by_onsets(levels[t], limit[t])) for t in levels]
            for name, limit in (("0.01 m/s², as published", published), ("Own threshold", own))
        }
    )
    yield note(
        "The own threshold lies between a recording's quiet and busy seconds. Walks with no pause "
        "between them count as one. Segments include any other lasting movement, labelled or not."
    )
    track, level = next(iter(levels.items()))
    shown = np.linspace(0, len(level) - 1, _PLOTTED).astype(np.intp)
    top = float(np.ceil(level.max() * 1.2)) or 1.0

    def bar(spans: Sequence[Span], height: float) -> list[float | None]:
        return [height if any(first <= at < end for first, end in spans) else None for at in shown]

    title = f"Envelope in m/s², and segments, of {Path(track.path).name}"
    series = {
        "Envelope": level[shown].tolist(),
        "Labelled walks": bar(walks[track], top),
        "Found with the own threshold": bar(segmentation.by_onsets(level, own[track]), top * 0.92),
    }
    yield tag("h3", title)
    yield lines(series, [f"{at // RATE} s" for at in shown], top, title)


def _peaks(upward: Mapping[Track, Array]) -> Iterator[Markup]:
    cases = []
    for track, signal in upward.items():
        marks = segmentation.marker_jumps(signal)
        tasks = _long(track.labels)
        between = [at for at in marks if not any(first <= at < end for first, end in tasks)]
        # One stray knock is no protocol: most changes of task must be marked.
        if len(tasks) > 1 and 2 * len(between) >= len(tasks):
            spacing = min(segmentation.PUBLISHED_SPACING, *(end - first for first, end in tasks))
            cases.append((tasks, segmentation.by_peaks(signal, spacing)))
    if cases:
        yield tag("p", "By peaks: a task lasts from one marker jump to the next.")
        yield _scores({"Peaks of 7 m/s²": cases})
    else:
        yield not_run(
            "peak-based segmentation",
            "a minute or more of tasks parted by ten still seconds with a jump in the middle",
        )


def _scores(methods: Mapping[str, Sequence[tuple[list[Span], list[Span]]]]) -> Markup:
    rows = []
    for name, cases in methods.items():
        errors = [error for case in cases for error in segmentation.edge_errors(*case)]
        labelled, found = (sum(map(len, side)) for side in zip(*cases, strict=True))
        typical = f"{np.median(errors):.1f} s" if errors else "none matched"
        rows.append((name, len(cases), found, f"{len(errors)} of {labelled}", typical))
    return table(("Method", "Recordings", "Segments", "Labelled spans matched", "Edge error"), rows)
