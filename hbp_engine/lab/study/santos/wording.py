"""Phrases that the sections share."""

from collections.abc import Sequence

import numpy as np

from hbp_engine.reports.printed.markup import Markup, tag


def spread(scores: Sequence[float]) -> str:
    """Give the mean, with the standard deviation if there are several."""
    if len(scores) > 1:
        return f"{np.mean(scores):.2f} ± {np.std(scores):.2f}"
    return f"{scores[0]:.2f}" if scores else "too few windows"


def not_run(what: str, needs: str) -> Markup:
    """Say that the recordings cannot support an experiment."""
    return tag("p", tag("strong", f"Not run: {what}."), f" This needs {needs}.")
