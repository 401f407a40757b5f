"""Fitted scikit-learn models as plain arrays."""

from typing import Any

import numpy as np


def forest_arrays(forest: Any, prefix: str = "") -> dict[str, Any]:
    """Flatten a fitted forest classifier into what `numerics.forest.Forest` reads."""
    trees = [estimator.tree_ for estimator in forest.estimators_]
    roots = np.cumsum([0, *(tree.node_count for tree in trees[:-1])])
    children = []
    for root, tree in zip(roots, trees, strict=True):
        pairs = np.column_stack([tree.children_left, tree.children_right])
        children.append(root + np.where(pairs < 0, np.arange(tree.node_count)[:, None], pairs))
    leaves = np.concatenate([tree.children_left < 0 for tree in trees])
    shares = np.concatenate([tree.value[:, 0] for tree in trees])
    arrays = {
        "roots": roots.astype(np.int32),
        "feature": np.concatenate([tree.feature.clip(0) for tree in trees]).astype(np.int16),
        "threshold": _single(np.concatenate([tree.threshold for tree in trees])),
        "children": np.concatenate(children).astype(np.int32),
        "shares": (shares * leaves[:, None]).astype(np.float16),
        "depth": np.array(max(tree.max_depth for tree in trees)),
    }
    return {prefix + name: array for name, array in arrays.items()}


def boosted_arrays(model: Any, prefix: str = "") -> dict[str, Any]:
    """Flatten a fitted `HistGradientBoostingClassifier` for `numerics.boosting.Boosted`.

    scikit-learn has no public way to read its trees, so a test compares the two.
    """
    trees = [predictor.nodes for (predictor,) in model._predictors]
    sizes = [len(tree) for tree in trees]
    roots, nodes = np.cumsum([0, *sizes[:-1]]), np.concatenate(trees)
    children = np.column_stack([nodes["left"], nodes["right"]]) + np.repeat(roots, sizes)[:, None]
    leaves = nodes["is_leaf"].astype(bool)
    children[leaves] = np.flatnonzero(leaves)[:, None]
    arrays = {
        "roots": roots.astype(np.int32),
        "feature": nodes["feature_idx"].astype(np.int16),
        "threshold": _single(nodes["num_threshold"]),
        "children": children.astype(np.int32),
        "shares": (nodes["value"] * leaves)[:, None].astype(np.float32),
        "depth": np.array(nodes["depth"].max()),
        "baseline": np.array(model._baseline_prediction.item()),
    }
    return {prefix + name: array for name, array in arrays.items()}


def _single(exact: Any) -> Any:
    """Features are compared in single precision, so rounding a threshold down changes nothing."""
    single = exact.astype(np.float32)
    return np.where(single > exact, np.nextafter(single, np.float32(-np.inf)), single)
