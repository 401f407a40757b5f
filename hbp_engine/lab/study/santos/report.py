"""The report's sections on clustering."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from statistics import fmean, median

from hbp_engine.reports.printed.charts import lines
from hbp_engine.reports.printed.markup import Markup, note, table, tag

from ..progress import Progress
from ..recordings import RATE, LabelledRecording
from . import experiments
from .activities import BASIC
from .clustering import METHODS, assign, contingency
from .cohorts import Cohort, cohorts, device_sets, window_length
from .experiments import MODELS, SITTING_SHARES, SUBJECT, TWO_STAGE, Effort, Model
from .signals import TRUSTED, clock_lag, felt_lag
from .wording import not_run, spread

_ROW = ("Activities", "Devices", "Model")


def data_section(
    recordings: Sequence[LabelledRecording], groups: Sequence[Cohort]
) -> Iterator[Markup]:
    """Say what was clustered, and what could not be."""
    yield tag(
        "p",
        f"After Santos (2024). Windows of {window_length(recordings) / RATE:.2f} s overlap by "
        "half, and are thinned to classes of one size. There are as many clusters as classes. "
        "The adjusted Rand index (ARI) is 1 when the clusters are the classes, and 0 by chance. "
        "Figures are means ± standard deviations over people.",
    )
    yield table(
        ("Activities", "Devices", "Classes", "People", "Features", "Windows"),
        (
            (c.activities, c.worn, ", ".join(c.classes), len(c.people), len(c.features), _sizes(c))
            for c in groups
        ),
    )
    yield note(
        "Windows: of each class, for the median person, to form the clusters + to test them. "
        "With under ten to test them, one window moves the ARI a long way."
    )
    if not any(each.basic for each in groups):
        yield not_run("basic activities", "two of the labels sitting, standing and walking")
    if all(each.basic for each in groups):
        yield not_run("all activities", "enough windows of labels beyond the basic three")
    if all(len(each.people) == 1 for each in groups):
        yield not_run("the general models", "two people or more")
    if all(len(each.devices) == 1 for each in groups):
        yield not_run("phone against watch, and both", "recordings made with both at once")
    for phone, watch in (each for each in device_sets(recordings) if len(each) > 1):
        worn = (each.tracks for each in recordings if {phone, watch} <= set(each.tracks))
        lags = [(felt_lag(t[phone], t[watch]), clock_lag(t[phone], t[watch])) for t in worn]
        moved = [abs(felt.lag - clock) / RATE for felt, clock in lags if felt.strength >= TRUSTED]
        typical = f", a median {median(moved):.2f} s from what the clocks say" if moved else ""
        yield note(
            f"Cross-correlation aligned {phone} and {watch} in {len(moved)} of {len(lags)} "
            f"recordings{typical}. Where it is below {TRUSTED}, the clocks are used."
        )


def selection_section(models: Sequence[Model], effort: Effort) -> Iterator[Markup]:
    """Show how well the selected features cluster the windows that selected them."""

    def cell(model: Model) -> str:
        return f"{spread(model.formed())} ({median(map(len, model.features.values())):g})"

    yield tag("h2", "Clustering: feature selection")
    yield tag(
        "p",
        "ARI on the first 80% of each activity, with the median number of features. The labels of "
        "these same windows chose the features, so the figures flatter. Subject-specific: own "
        "features and clusters. One-stage general: everybody's windows together. Two-stage "
        "general: own clusters, on the features that most people chose.",
    )
    yield _by_method(models, cell)
    yield note(
        f"Shuffles of the features: {effort.shuffles} (the thesis: 10). "
        f"Repeats of the two-stage selection: {effort.repeats} (5)."
    )
    for cohort, group in groupby((m for m in models if m.kind == TWO_STAGE), lambda m: m.cohort):
        shared = list(group)
        counts = sorted({count for model in shared for count in model.by_count})
        title = f"Two-stage ARI by number of features: {cohort.activities}, {cohort.worn}"
        yield tag("h3", title)
        series = {m.method: [m.by_count.get(count) for count in counts] for m in shared}
        yield lines(series, list(map(str, counts)), 1, title)
        votes = Counter(each for m in shared for each in next(iter(m.features.values())))
        names = "; ".join(cohort.features[feature] for feature, _ in votes.most_common(4))
        yield note(f"Chosen most often: {names}.")


def stability_section(models: Sequence[Model], progress: Progress) -> Iterator[Markup]:
    """Show how the clusters hold on later windows, beside a forest that was given the labels."""
    later = {model: model.later() for model in models}
    yield tag("h2", "Clustering: stability over time")
    yield tag("p", "ARI on the last 20% of each activity. Ward clusters those windows afresh.")
    yield _by_method(models, lambda model: spread(later[model]))
    yield tag("h3", "From the first recording to the later ones")
    onward = {m: experiments.next_recordings(m) for m in models if m.kind == TWO_STAGE}
    if held := [model for model, scores in onward.items() if scores]:
        yield _by_method(held, lambda model: f"{spread(onward[model])} ({len(onward[model])})")
        yield note("With the number of people. The features were chosen on all of the recordings.")
    else:
        yield not_run(
            "stability between recordings",
            f"two people, and a first recording with {experiments.FEWEST_RARE} windows of every "
            "class, as well as later ones",
        )
    ranked = sorted(models, key=lambda model: fmean(later[model]))
    best = {(model.cohort.activities, model.kind): model for model in ranked}
    winners = [best[key] for name in ("Basic", "All") for k in MODELS if (key := (name, k)) in best]
    yield tag("h3", "The best of each model, beside a random forest on the same features")
    yield table(
        (*_ROW, "Method", "ARI", "Forest's accuracy"),
        (
            (*_row(m), m.method, spread(later[m]), spread(experiments.forest_accuracies(m)))
            for m in progress(winners, "Growing forests")
        ),
    )
    yield note("The best is picked on these same windows. Accuracy is a kinder measure than ARI.")
    yield from _weakest(winners[-1], later[winners[-1]])


def imbalance_section(
    models: Sequence[Model], effort: Effort, progress: Progress
) -> Iterator[Markup]:
    """Show what becomes of the clusters when most of the time is sitting."""
    yield tag("h2", "Clustering: imbalance")
    fit = [
        m
        for m in models
        if m.kind == TWO_STAGE and m.cohort.basic and (*m.cohort.classes,) == BASIC
    ]
    if not fit:
        yield not_run("imbalance", "sitting, standing and walking by two people or more")
        return
    shares = [f"{share:.0%} sitting" for share in SITTING_SHARES]
    scores = {
        model: [experiments.with_sitting(model, share, effort) for share in SITTING_SHARES]
        for model in progress(fit, "Unbalancing")
    }
    for cohort, group in groupby(fit, lambda model: model.cohort):
        rows = {model.method: scores[model] for model in group}
        people = ", ".join(str(len(each)) for each in next(iter(rows.values())))
        title = f"Two-stage ARI by share of sitting: {cohort.worn}"
        yield tag("h3", title)
        yield table(("Method", *shares), ((name, *map(spread, row)) for name, row in rows.items()))
        means = {name: [fmean(s) if s else None for s in row] for name, row in rows.items()}
        yield lines(means, [share.split()[0] for share in shares], 1, title)
        yield note(
            f"Over {effort.subsets} subsets of the standing and walking (the thesis: 20). People "
            f"with enough windows: {people}."
        )


def gravity_section(
    recordings: Sequence[LabelledRecording],
    models: Sequence[Model],
    effort: Effort,
    progress: Progress,
) -> Iterator[Markup]:
    """Repeat k-means on the first set of activities with gravity taken out, as published."""
    first = models[0]
    kept = {
        (m.cohort.devices, m.kind): m
        for m in models
        if (m.method, m.cohort.basic) == (first.method, first.cohort.basic)
    }
    worn = [devices for devices, kind in kept if kind == SUBJECT]
    yield tag("h2", "Clustering: without gravity")
    yield tag(
        "p",
        "The thesis takes gravity out, and tells postures apart by the magnetometer. The figures "
        f"above keep it in. This is the ARI of {first.method} on the last 20%, both ways.",
    )
    yield table(
        (*_ROW, "With gravity", "Without, as published"),
        (
            (*_row(model), spread(kept[devices, model.kind].later()), spread(model.later()))
            for devices in progress(worn, "Clustering without gravity")
            for cohort in cohorts(recordings, devices, keep_gravity=False)
            if cohort.basic == first.cohort.basic
            for model in experiments.models(cohort, first.method, effort)
        ),
    )


def _sizes(cohort: Cohort) -> str:
    sides = zip(*(each.split() for each in cohort.people.values()), strict=True)
    sizes = (median(len(each.labels) for each in side) / len(cohort.classes) for side in sides)
    return " + ".join(f"{size:.0f}" for size in sizes)


def _row(model: Model) -> tuple[str, str, str]:
    return model.cohort.activities, model.cohort.worn, model.kind


def _by_method(models: Sequence[Model], cell: Callable[[Model], str]) -> Markup:
    rows: dict[tuple[str, str, str], list[str]] = {}
    for model in models:
        rows.setdefault(_row(model), []).append(cell(model))
    return table((*_ROW, *METHODS), ((*row, *cells) for row, cells in rows.items()))


def _weakest(model: Model, scores: Sequence[float]) -> Iterator[Markup]:
    ari, person = min(zip(scores, model.tables, strict=True))
    old, new = model.tables[person]
    counts = contingency(new.classes, assign(model.method, model.features[person], old, new))
    yield tag(
        "h3", f"Windows by cluster for {person}, who does worst in the last row (ARI {ari:.2f})"
    )
    yield table(
        ("Class", *(f"Cluster {at + 1}" for at in range(counts.shape[1]))),
        ((name, *row) for name, row in zip(model.cohort.classes, counts.tolist(), strict=True)),
    )
