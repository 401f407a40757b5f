"""Feature selection (4.5.1), stability (4.5.2) and imbalance (4.5.3)."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from statistics import fmean

import numpy as np
from sklearn.ensemble import RandomForestClassifier
from sklearn.model_selection import GridSearchCV

from hbp_engine.numerics.selection import uncorrelated, varying

from .activities import BASIC
from .clustering import scaled, score
from .cohorts import Cohort, Table, pooled

SUBJECT, ONE_STAGE, TWO_STAGE = "Subject-specific", "One-stage general", "Two-stage general"
MODELS = (SUBJECT, ONE_STAGE, TWO_STAGE)
SITTING_SHARES = (1 / 3, 0.5, 0.7, 0.9)
FEWEST_RARE = 3
"""Windows of a class, below which an ARI says nothing of it."""

_GAIN = 0.01
_WORTH_MORE_FEATURES = 0.02
_MOST_POOLED, _MOST_SITTING = 600, 400
_FORESTS = {"n_estimators": [20, 50], "max_depth": [4, None]}

Features = tuple[int, ...]


@dataclass(frozen=True)
class Effort:
    """How often the steps that depend on chance are repeated."""

    shuffles: int
    """Of the features, in one selection."""
    repeats: int
    """Of the two-stage selection."""
    subsets: int
    """Of the rarer classes, for each share of sitting."""


QUICK, PUBLISHED = Effort(2, 1, 5), Effort(10, 5, 20)


@dataclass(frozen=True, eq=False)
class Model:
    """For each person: the features, the windows that form the clusters, and the later ones."""

    cohort: Cohort
    method: str
    kind: str
    features: Mapping[str, Features]
    tables: Mapping[str, tuple[Table, Table]]
    by_count: Mapping[int, float]
    """In the two-stage model, the mean ARI with each number of features."""

    def formed(self) -> list[float]:
        """Give the ARI on the windows that chose the features: one for all, if they are pooled."""
        cases = {(self.features[person], old) for person, (old, _) in self.tables.items()}
        return sorted(score(self.method, *case) for case in cases)

    def later(self) -> list[float]:
        """Give each person's ARI on the last fifth of their windows."""
        return [score(self.method, self.features[p], *pair) for p, pair in self.tables.items()]


def one_stage(
    table: Table, method: str, least_variance: float, shuffles: int, rng: np.random.Generator
) -> Features:
    """Add shuffled features while each raises the ARI by 0.01; keep the best, shortest set."""
    points = scaled(table.points, table.points)
    candidates = uncorrelated(points, varying(points, least_variance), 0.99) or [0]
    rated = cache(lambda features: score(method, features, table))
    found = []
    for _ in range(shuffles):
        chosen: Features = ()
        best = -np.inf
        for feature in rng.permutation(candidates).tolist():
            if (ari := rated(trial := tuple(sorted((*chosen, feature))))) >= max(best, 0) + _GAIN:
                chosen, best = trial, ari
            if best + _GAIN > 1:
                break
        found.append(chosen or (candidates[0],))
    return max(found, key=lambda features: (rated(features), -len(features)))


def two_stage(
    tables: Sequence[Table],
    method: str,
    rounds: Sequence[Sequence[Features]],
    counts: Sequence[int],
) -> tuple[Features, dict[int, float]]:
    """Share the features that most people chose: the fewest that come within 0.02 of the best."""
    rated = cache(lambda features: fmean(score(method, features, each) for each in tables))
    votes = [Counter(feature for own in sets for feature in own) for sets in rounds]
    trials = (
        max((tuple(feature for feature, _ in each.most_common(count)) for each in votes), key=rated)
        for count in counts
    )
    best = {len(features): features for features in trials}
    curve = {count: rated(features) for count, features in best.items()}
    enough = max(curve.values()) - _WORTH_MORE_FEATURES
    return best[min(count for count, ari in curve.items() if ari >= enough)], curve


def models(cohort: Cohort, method: str, effort: Effort) -> list[Model]:
    """Select features for the three kinds of model. The general ones need two people."""
    rng = np.random.default_rng(0)
    tables = {person: table.split() for person, table in cohort.people.items()}
    early = [old for old, _ in tables.values()]

    def each_person() -> list[Features]:
        least = 0.05 if cohort.basic else 0.01
        return [one_stage(table, method, least, effort.shuffles, rng) for table in early]

    own = each_person()
    found = [Model(cohort, method, SUBJECT, dict(zip(tables, own, strict=True)), tables, {})]
    if len(tables) > 1:
        share = max(_MOST_POOLED // len(early) // len(cohort.classes), FEWEST_RARE)
        everyone = pooled([table.balanced(share) for table in early])
        general = one_stage(everyone, method, 0.01, effort.shuffles, rng)
        together = {person: (everyone, new) for person, (_, new) in tables.items()}
        found.append(Model(cohort, method, ONE_STAGE, dict.fromkeys(tables, general), together, {}))
        rounds = [own, *(each_person() for _ in range(effort.repeats - 1))]
        counts = (4, 5, 6, 7, 8) if cohort.basic else (8, 10, 12, 14)
        shared, curve = two_stage(early, method, rounds, counts)
        found.append(Model(cohort, method, TWO_STAGE, dict.fromkeys(tables, shared), tables, curve))
    return found


def next_recordings(model: Model) -> list[float]:
    """Give the first recording's clusters' ARI on the later ones, if both hold every class."""
    found = []
    for person, table in model.cohort.people.items():
        first = table.occasions == table.occasions.min()
        parts = table[first], table[~first]
        count = len(model.cohort.classes)
        if all(np.bincount(part.classes, minlength=count).min() >= FEWEST_RARE for part in parts):
            old, new = (part.balanced() for part in parts)
            found.append(score(model.method, model.features[person], old, new))
    return found


def forest_accuracies(model: Model) -> list[float]:
    """Give each person's accuracy with a random forest, on a model's features and split."""
    everyone = pooled([old for old, _ in dict.fromkeys(model.tables.values())])
    everyone = everyone.balanced(_MOST_POOLED // len(model.cohort.classes))
    used = sorted({feature for features in model.features.values() for feature in features})
    search = GridSearchCV(RandomForestClassifier(random_state=0), _FORESTS, cv=2, refit=False)
    best = search.fit(everyone.points[:, used], everyone.classes).best_params_

    @cache
    def grown(old: Table, features: Features) -> RandomForestClassifier:
        forest = RandomForestClassifier(random_state=0, **best)
        return forest.fit(old.points[:, features], old.classes)

    return [
        float(grown(old, own).score(new.points[:, own], new.classes))
        for (old, new), own in zip(model.tables.values(), model.features.values(), strict=True)
    ]


def imbalanced(table: Table, share: float, subsets: int) -> list[Table]:
    """Join the sitting to sliding runs of standing and walking. Empty if those are too short."""
    sitting, *others = (np.flatnonzero(table.classes == at) for at in range(len(BASIC)))
    ratio = (1 - share) / 2 / share
    count = min(len(sitting), _MOST_SITTING, int(min(map(len, others)) / ratio))
    if (rare := round(count * ratio)) < FEWEST_RARE:
        return []
    sitting = sitting[np.linspace(0, len(sitting) - 1, count).astype(np.intp)]
    return [
        table[np.concatenate([sitting, *(r[int(at * (len(r) - rare)) :][:rare] for r in others)])]
        for at in np.linspace(0, 1, subsets)
    ]


def with_sitting(model: Model, share: float, effort: Effort) -> list[float]:
    """Give each person's mean ARI when so much of their time is sitting."""
    return [
        fmean(score(model.method, model.features[person], each) for each in subsets)
        for person, table in model.cohort.people.items()
        if (subsets := imbalanced(table, share, effort.subsets))
    ]
