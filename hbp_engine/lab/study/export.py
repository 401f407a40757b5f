"""The best tree or forest of a comparison, as a model file for the home."""

from types import SimpleNamespace

from hbp_engine.cli.taught import Taught
from hbp_engine.detectors.tasks.ready import ReadyForest

from ..export import forest_arrays
from .classifiers import EXPORTABLE
from .supervised import Comparison
from .validation import Inputs, Outcome, fit


def export(found: Comparison, path: str) -> Outcome:
    """Train the best of those that can run in the home on all windows, and say which it was."""
    best, examples = (
        next(each for each in found.outcomes if each.name in EXPORTABLE),
        found.examples,
    )
    kept = Inputs(examples.rows, select=found.method.select).kept
    # Scaling changes nothing for a tree, so the home need not scale.
    model = fit(best.name, best.usual_settings, examples.rows[:, kept], examples.labels)
    trees = SimpleNamespace(estimators_=getattr(model, "estimators_", [model]))
    columns = [examples.columns[at] for at in kept]
    taught = Taught()
    taught.tasks.adopt(
        examples.placement, ReadyForest.of(forest_arrays(trees), model.classes_, columns)
    )
    taught.write(path)
    return best
