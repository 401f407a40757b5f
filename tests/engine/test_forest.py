"""Exported models predict as the originals do."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.ensemble import (
    ExtraTreesClassifier,
    HistGradientBoostingClassifier,
    RandomForestClassifier,
)

from hbp_engine.detectors.falls.classifier import Ensemble
from hbp_engine.lab import falls
from hbp_engine.lab.export import boosted_arrays, forest_arrays
from hbp_engine.numerics.boosting import Boosted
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


@given(seed=st.integers(0, 1000))
def test_exported_boosted_trees_predict_as_the_original(seed):
    rows = np.random.default_rng(seed).normal(3, 2, size=(300, 4)).astype("f4")
    original = HistGradientBoostingClassifier(max_iter=5).fit(rows, rows[:, 0] > rows[:, 1])
    exported = Boosted.from_arrays(boosted_arrays(original, "any_"), "any_")
    assert exported.probabilities(rows) == pytest.approx(original.predict_proba(rows)[:, 1], 1e-5)


def test_a_fall_committee_that_is_saved_and_read_back_has_learned_its_examples(tmp_path):
    rows = np.random.default_rng(0).normal(3, 2, size=(3000, 6))
    falls_in = rows[:, 0] > rows[:, 1]
    np.savez_compressed(tmp_path / "model.npz", **falls.fit("body", rows[:2500], falls_in[:2500]))
    with np.load(tmp_path / "model.npz", allow_pickle=False) as arrays:
        said = Ensemble(arrays, "body").probabilities(rows[2500:]) > 0.5
    assert np.mean(said == falls_in[2500:]) > 0.95
