"""The experiments of Santos (2024, chapters 4 and 5): clustering a person's motion."""

from collections.abc import Iterable, Sequence
from itertools import product

from hbp_engine.reports.printed.markup import Markup, tag

from ..progress import Progress
from ..recordings import LabelledRecording
from . import report
from .clustering import METHODS
from .cohorts import FEWEST_WINDOWS, cohorts, device_sets
from .experiments import PUBLISHED, QUICK, Effort, models
from .segmentation_report import segmentation_section
from .wording import not_run

__all__ = ["PUBLISHED", "QUICK", "Effort", "sections"]


def sections(
    recordings: Sequence[LabelledRecording], progress: Progress, effort: Effort = QUICK
) -> Iterable[Markup]:
    """Run each experiment that the recordings support, and name the others."""
    groups = [
        cohort
        for devices in progress(device_sets(recordings), "Extracting features")
        for cohort in cohorts(recordings, devices, keep_gravity=True)
    ]
    groups.sort(key=lambda cohort: not cohort.basic)
    yield tag("h2", "Clustering: the data")
    if groups:
        yield from report.data_section(recordings, groups)
        work = progress(list(product(groups, METHODS)), "Selecting features")
        found = [model for cohort, method in work for model in models(cohort, method, effort)]
        yield from report.selection_section(found, effort)
        yield from report.stability_section(found, progress)
        yield from report.imbalance_section(found, effort, progress)
        yield from report.gravity_section(recordings, found, effort, progress)
    else:
        needs = f"two activities, with {FEWEST_WINDOWS} windows of each from most of the people"
        yield not_run("feature selection, stability and imbalance", needs)
    yield from segmentation_section(recordings, progress)
