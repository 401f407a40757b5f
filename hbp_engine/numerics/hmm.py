"""Categorical hidden Markov models for many short sequences.

Fitting is Baum-Welch with scaling (Rabiner 1989). All sequences, and all candidate models,
go through each step as one array, so the cost grows with the longest sequence: cut long
recordings into episodes. Symbols are the integers from 0 to `symbols - 1`.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from .arrays import Array

# Keeps an impossible sequence, or a state that is never visited, from dividing by zero.
_TINY = 1e-300
# Baum-Welch approaches zero without reaching it; a transition below this counts as absent.
_ABSENT = 1e-6
# Fitting stops once no model gains this much log-likelihood a symbol in one step.
_TOLERANCE = 1e-7
# Below 1, so that random starts are lopsided: near-uniform ones sit on a saddle for long.
_START_CONCENTRATION = 0.5


@dataclass(frozen=True, slots=True, eq=False)
class Hmm:
    """A model: `start[state]`, `transition[state, next]` and `emission[state, symbol]`."""

    start: Array
    transition: Array
    emission: Array

    def log_likelihood(self, sequences: Sequence[Sequence[int]]) -> Array:
        """Return the natural log of the probability of each sequence."""
        batch = _one_hot(sequences, self.emission.shape[1])
        _, scales = _forward(
            self.start[None], self.transition[None], _seen(self.emission[None], batch)
        )
        result: Array = np.log(scales).sum(axis=0)[0, 0]
        return result

    def smoothed(self, share: float) -> Self:
        """Return the model with `share` of each row spread evenly, so nothing is impossible."""
        tables = (self.start, self.transition, self.emission)
        return type(self)(*((1 - share) * table + share / table.shape[-1] for table in tables))


def fit(
    sequences: Sequence[Sequence[int]],
    symbols: int,
    sizes: Iterable[int],
    *,
    restarts: int = 1,
    steps: int = 100,
    seed: int = 0,
) -> list[Hmm]:
    """Return a model for each number of hidden states in `sizes`: the best of its restarts."""
    rng = np.random.default_rng(seed)
    guesses = [_guess(size, symbols, rng) for size in sizes for _ in range(restarts)]
    models, likelihoods = refine(guesses, sequences, steps)
    best = likelihoods.reshape(-1, restarts).argmax(axis=1)
    return [models[row * restarts + column] for row, column in enumerate(best)]


def refine(
    models: Sequence[Hmm], sequences: Sequence[Sequence[int]], steps: int
) -> tuple[list[Hmm], Array]:
    """Return the models after Baum-Welch, and their log-likelihoods before its last step."""
    tally = Counter(map(tuple, sequences))
    repeats = np.fromiter(tally.values(), np.float64)
    batch = _one_hot(list(tally), models[0].emission.shape[1])
    present = batch.sum(axis=1, keepdims=True)[:, None] * repeats
    start, transition, emission = _stack(models)
    likelihoods = np.full(len(models), -np.inf)

    for _ in range(steps):
        seen = _seen(emission, batch)
        alpha, scales = _forward(start, transition, seen)
        seen /= scales
        beta = np.ones_like(alpha)
        for at in range(len(batch) - 1, 0, -1):
            seen[at] *= beta[at]
            beta[at - 1] = transition @ seen[at]
        visits = alpha * beta * present
        moves = (alpha[:-1] @ (seen[1:] * present[1:]).mT).sum(axis=0)

        start = _normalised(visits[0].sum(axis=-1), start)
        transition = _normalised(transition * moves, transition)
        emission = _normalised((visits @ batch[:, None].mT).sum(axis=0), emission)

        before, likelihoods = likelihoods, np.log(scales).sum(axis=0)[:, 0] @ repeats
        if (likelihoods - before).max() < _TOLERANCE * present.sum():
            break

    sizes = (len(model.start) for model in models)
    return [
        Hmm(start[at, :size], transition[at, :size, :size], emission[at, :size])
        for at, size in enumerate(sizes)
    ], likelihoods


def bic(model: Hmm, sequences: Sequence[Sequence[int]], *, transitions_only: bool = False) -> float:
    """Return the Bayesian information criterion, signed so that higher is better.

    `transitions_only` counts parameters as Fernandes (2019, equation 3.6) does: the free
    transitions, less those that are zero. Otherwise every free parameter counts.
    """
    states, symbols = model.emission.shape
    parameters = states * (states - 1)
    if transitions_only:
        parameters -= int((model.transition < _ABSENT).sum())
    else:
        parameters += states - 1 + states * (symbols - 1)
    penalty = parameters / 2 * np.log(sum(map(len, sequences)))
    return float(model.log_likelihood(sequences).sum() - penalty)


def _guess(states: int, symbols: int, rng: np.random.Generator) -> Hmm:
    emission = rng.dirichlet(np.full(symbols, _START_CONCENTRATION), states)
    return Hmm(np.full(states, 1 / states), rng.dirichlet(np.ones(states), states), emission)


def _stack(models: Sequence[Hmm]) -> tuple[Array, Array, Array]:
    """Stack models of different sizes, padding the smaller with states that nothing reaches."""
    states, symbols = max(model.emission.shape for model in models)
    start = np.zeros((len(models), states))
    transition = np.zeros((len(models), states, states))
    emission = np.zeros((len(models), states, symbols))
    for at, model in enumerate(models):
        size = len(model.start)
        start[at, :size] = model.start
        transition[at, :size, :size] = model.transition
        emission[at, :size] = model.emission
    return start, transition, emission


def _one_hot(sequences: Sequence[Sequence[int]], symbols: int) -> Array:
    """Return (position, symbol, sequence), all zero past the end of a sequence."""
    longest = max(map(len, sequences))
    padded = np.array([[*sequence, *[-1] * (longest - len(sequence))] for sequence in sequences])
    result: Array = (padded.T[:, None] == np.arange(symbols)[:, None]).astype(np.float64, order="C")
    return result


def _seen(emission: Array, batch: Array) -> Array:
    """Return (position, model, state, sequence): the chance of each symbol, 1 past the end."""
    seen: Array = emission @ batch[:, None]
    seen += 1 - batch.sum(axis=1, keepdims=True)[:, None]
    return seen


def _forward(start: Array, transition: Array, seen: Array) -> tuple[Array, Array]:
    """Return the scaled forward variables, and the scales, whose product is the likelihood."""
    alpha, scales = np.empty_like(seen), np.empty_like(seen[:, :, :1])
    expected = start[..., None]
    for at in range(len(seen)):
        joint = expected * seen[at]
        scales[at] = joint.sum(axis=1, keepdims=True) + _TINY
        alpha[at] = joint / scales[at]
        expected = transition.mT @ alpha[at]
    return alpha, scales


def _normalised(counts: Array, fallback: Array) -> Array:
    """Return rows that sum to 1; a row without counts keeps its former value."""
    totals = counts.sum(axis=-1, keepdims=True)
    return np.where(totals > _TINY, counts / np.maximum(totals, _TINY), fallback)
