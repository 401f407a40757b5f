"""A comparison of classifiers as sections of the report."""

from collections.abc import Iterator

import numpy as np
from sklearn.metrics import confusion_matrix, precision_recall_fscore_support

from hbp_engine.reports.printed import charts
from hbp_engine.reports.printed.markup import Markup, note, table, tag
from hbp_engine.wording import count, listing

from .examples import PRIVATE, SECONDS
from .supervised import Comparison
from .validation import Outcome


def sections(found: Comparison) -> Iterator[Markup]:
    """Give the ranking, the worth of heart rate and speed, and each classifier in detail."""
    yield tag("h2", f"Classifiers at the {found.examples.placement}")
    yield from _method(found)
    yield from _ranking(found)
    yield from _private(found)
    yield tag("h3", "Learning curves")
    curves = {each.title: found.curves[each.name][:, 2].tolist() for each in found.outcomes}
    yield from _curves(found, curves, "Held-out accuracy")
    for outcome in found.outcomes:
        yield from _details(found, outcome)


def _words(names: list[str]) -> str:
    return listing([name.replace("_", " ") for name in names])


def _curves(found: Comparison, series: dict[str, list[float]], what: str) -> Iterator[Markup]:
    sizes = [f"{size:.0f}" for size in next(iter(found.curves.values()))[:, 0]]
    low = min(int(10 * min(map(min, series.values()))) / 10, 0.9)
    title = f"{what}, by the number of windows trained on"
    yield note(f"{title}:")
    yield charts.lines(series, sizes, 1, title, low)


def _method(found: Comparison) -> Iterator[Markup]:
    examples, method, best = found.examples, found.method, found.outcomes[0]
    by_person, people = method.split == "person", len(set(examples.people))
    commonest = np.unique(examples.labels, return_counts=True)[1].max() / len(examples.labels)
    yield tag(
        "p",
        tag("strong", f"{best.title} is the most accurate: {found.accuracy(best):.1%}"),
        " on people that it was not trained on." if by_person else " on shuffled windows.",
        f" Always guessing the commonest label gives {commonest:.1%}.",
    )
    yield note(
        f"{count(len(examples.rows), 'window')} of {SECONDS[method.features]} s from "
        f"{people} {'person' if people == 1 else 'people'}, at most {method.windows} for each "
        f"person and label. {len(examples.columns)} features of {_words(examples.channels)}"
        f"{', filtered by correlation and variance' * method.select}. "
        f"{len(best.accuracies)} folds by {method.split}; scaling and the grid search see only a "
        "fold's training part."
    )
    if not by_person:
        yield note("The same people are trained and tested on: expect less for a new person.")
    if found.rare:
        yield note(f"Left out, with too few windows or people: {listing(found.rare)}.")
    if found.unshared:
        yield note(f"Left out, as some recordings lack it: {_words(found.unshared)}.")


def _ranking(found: Comparison) -> Iterator[Markup]:
    def row(outcome: Outcome) -> list[str]:
        means = precision_recall_fscore_support(
            found.examples.labels, outcome.predicted, average="macro", zero_division=0
        )
        return [
            outcome.title,
            f"{found.accuracy(outcome):.3f} ± {np.std(outcome.accuracies):.3f}",
            *(f"{each:.3f}" for each in means[:3]),
            f"{outcome.fit_seconds * 1e3:.0f} ms",
            f"{outcome.predict_seconds * 1e6:.0f} µs",
        ]

    yield charts.bars({each.title: found.accuracy(each) for each in found.outcomes}, "Accuracy")
    header = ("Classifier", "Accuracy", "Precision", "Recall", "F1", "To train", "A window")
    yield table(header, map(row, found.outcomes))
    yield note(
        "± is the standard deviation over folds: a smaller lead may be chance. Precision, recall "
        "and F1 are means over the labels. Times are of the processor."
    )


def _private(found: Comparison) -> Iterator[Markup]:
    yield tag("h3", "With and without heart rate and speed")
    if not found.private:
        yield note("Not measured: neither is in all of these recordings.")
        return
    there = _words([name for name in PRIVATE if name in found.examples.channels])
    rows = []
    for outcome in found.outcomes:
        both, less = found.accuracy(outcome), found.accuracy(found.private[outcome.name])
        rows.append([outcome.title, f"{both:.3f}", f"{less:.3f}", f"{both - less:+.3f}"])
    yield table(("Accuracy", f"With {there}", "Without", "Gain"), rows)


def _details(found: Comparison, outcome: Outcome) -> Iterator[Markup]:
    labels, classes, usual = found.examples.labels, found.examples.classes, outcome.usual_settings
    settings = ", ".join(f"{name.rpartition('__')[2]} = {value}" for name, value in usual.items())
    yield tag("h3", outcome.title)
    yield note(
        f"Chosen in {outcome.settings.count(usual)} of {len(outcome.settings)} folds: {settings}."
    )
    counts = confusion_matrix(labels, outcome.predicted, labels=classes)
    yield charts.confusion(classes, counts.tolist(), f"{outcome.title}: confusion matrix")
    scores = precision_recall_fscore_support(
        labels, outcome.predicted, average=None, zero_division=0
    )
    yield table(
        ("Label", "Precision", "Recall", "F1", "Windows"),
        (
            [name, *(f"{each:.3f}" for each in shares), support]
            for name, *shares, support in zip(classes, *scores, strict=True)
        ),
    )
    _, trained, held_out = found.curves[outcome.name].T.tolist()
    series = {"Held out": held_out, "Trained on": trained}
    yield from _curves(found, series, "Accuracy")
