"""The hidden Markov models, against hmmlearn and the thesis."""

from itertools import product

import numpy as np
import pytest
from hmmlearn.hmm import CategoricalHMM
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from hbp_engine.numerics import hmm

# Fernandes (2019), Table 4.5a.
DOG_CARE = [(2, 0)] * 19 + [(2, 1, 0)] * 10 + [(0,)] * 2


def random_model(states: int, symbols: int) -> hmm.Hmm:
    rng = np.random.default_rng(states)
    return hmm.Hmm(
        rng.dirichlet(np.ones(states)),
        rng.dirichlet(np.ones(states), states),
        rng.dirichlet(np.ones(symbols), states),
    )


def reference_for(model: hmm.Hmm, steps: int = 1) -> CategoricalHMM:
    states, symbols = model.emission.shape
    reference = CategoricalHMM(states, n_features=symbols, n_iter=steps, tol=0, init_params="")
    reference.startprob_ = model.start
    reference.transmat_ = model.transition
    reference.emissionprob_ = model.emission
    return reference


@pytest.fixture
def sequences() -> list[list[int]]:
    rng = np.random.default_rng(0)
    return [rng.integers(4, size=rng.integers(1, 9)).tolist() for _ in range(60)]


def test_likelihood_matches_hmmlearn(sequences: list[list[int]]) -> None:
    model = random_model(3, 4)
    expected = [reference_for(model).score(np.array(each)[:, None]) for each in sequences]
    assert model.log_likelihood(sequences) == pytest.approx(expected)


def test_models_of_several_sizes_train_together_as_each_does_in_hmmlearn(
    sequences: list[list[int]],
) -> None:
    guesses = [random_model(states, 4) for states in (2, 3, 5)]
    column, lengths = np.concatenate(sequences)[:, None], [len(each) for each in sequences]

    for guess, model in zip(guesses, hmm.refine(guesses, sequences, 10)[0], strict=True):
        reference = reference_for(guess, 10).fit(column, lengths)
        assert model.start == pytest.approx(reference.startprob_)
        assert model.transition == pytest.approx(reference.transmat_)
        assert model.emission == pytest.approx(reference.emissionprob_)
        assert -2 * hmm.bic(model, sequences) == pytest.approx(reference.bic(column, lengths))


def test_two_states_give_the_likelihoods_in_the_thesis() -> None:
    (model,) = hmm.fit(DOG_CARE, 3, [2], restarts=10)
    scores = model.log_likelihood([(2, 0), (2, 1, 0), (0,)])
    assert scores == pytest.approx([-0.363, -1.724, -2.741], abs=1e-3)


def test_the_thesis_counts_only_transitions_that_occur() -> None:
    model = hmm.Hmm(np.array([1.0, 0]), np.array([[0, 1], [0.5, 0.5]]), np.eye(2))
    assert hmm.bic(model, [(0, 1)], transitions_only=True) == pytest.approx(-np.log(2) / 2)


def test_bic_finds_the_number_of_states() -> None:
    rounds = [[(first + step) % 3 for step in range(6)] for first in range(3)] * 20
    models = hmm.fit(rounds, 3, range(1, 6), restarts=3)
    assert len(max(models, key=lambda model: hmm.bic(model, rounds)).start) == 3


def test_smoothing_makes_an_unseen_symbol_unlikely_but_possible() -> None:
    (model,) = hmm.fit([(0, 1)] * 5, 3, [2])
    usual, unseen = model.smoothed(0.03).log_likelihood([(0, 1), (0, 2)])
    assert -6 < unseen < usual - 3


@seed(1)
@settings(max_examples=30, deadline=None)
@given(
    st.lists(st.lists(st.integers(0, 2), min_size=1, max_size=6), min_size=1, max_size=8),
    st.integers(1, 4),
)
def test_a_fitted_model_is_a_probability_distribution(data: list[list[int]], states: int) -> None:
    (model,) = hmm.fit(data, 3, [states], steps=15)
    every_sequence = list(product(range(3), repeat=3))
    assert np.exp(model.log_likelihood(every_sequence)).sum() == pytest.approx(1)
