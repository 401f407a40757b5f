"""Exported models predict as the originals do."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.ensemble import ExtraTreesClassifier, RandomForestClassifier

from hbp_engine.detectors.falls.classifier import Classifier
from hbp_engine.lab import falls
from hbp_engine.lab.export import forest_arrays
from hbp_engine.numerics.forest import Forest

HALF_PRECISION = 1e-3


@pytest.mark.parametrize("kind", [ExtraTreesClassifier, RandomForestClassifier])
@given(seed=st.integers(0, 1000), classes=st.integers(1, 5), leaf=st.integers(1, 20))
def test_an_exported_forest_predicts_as_the_original(kind, seed, classes, leaf):
    rng = np.random.default_rng(seed)
    rows = rng.normal(size=(120, 4)) * (1e-3, 1, 1e3, 0)
    original = kind(4, min_samples_leaf=leaf, random_state=seed)
    original.fit(rows[:80], rng.integers(classes, size=80))
    forest = Forest.from_arrays(forest_arrays(original, "any_"), "any_")
    assert forest.probabilities(rows) == pytest.approx(
        original.predict_proba(rows), abs=HALF_PRECISION
    )


def test_a_value_on_a_threshold_goes_the_same_way():
    rows = np.random.default_rng(0).normal(size=(200, 1))
    original = ExtraTreesClassifier(3, random_state=0).fit(rows, np.arange(200) % 2)
    edges = original.estimators_[0].tree_.threshold[:, None]
    forest = Forest.from_arrays(forest_arrays(original))
    assert forest.probabilities(edges) == pytest.approx(
        original.predict_proba(edges), abs=HALF_PRECISION
    )


def test_the_exported_fall_classifier_predicts_as_the_original(tmp_path):
    rows = np.random.default_rng(0).normal(3, 2, size=(400, 6))
    forest, networks = falls.fit(rows, rows[:, 0] > rows[:, 1])
    np.savez_compressed(tmp_path / "model.npz", **falls.export(rows, forest, networks))
    with np.load(tmp_path / "model.npz", allow_pickle=False) as arrays:
        exported = Classifier(arrays).probabilities(rows)

    standard = (rows - rows.mean(axis=0)) / rows.std(axis=0)
    committee = np.mean([each.predict_proba(standard) for each in networks], axis=0)
    original = (forest.predict_proba(rows) + committee)[:, 1] / 2
    assert exported == pytest.approx(original, abs=HALF_PRECISION)
