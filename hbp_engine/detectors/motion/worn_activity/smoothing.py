"""Smooths the evidence of each second with a hidden Markov model."""

import numpy as np

from hbp_engine.numerics.arrays import Array


class Smoother:
    """The Viterbi algorithm, a step at a time (Rabiner 1989).

    In place of whole paths it keeps, for the best path into each state, when that path entered it.
    """

    def __init__(self, log_transitions: Array, log_start: Array) -> None:
        self._into = np.ascontiguousarray(log_transitions.T)
        self._states = np.arange(len(log_start))
        self._scores = log_start
        self._entered = np.zeros(len(log_start))
        self._begun = False

    def redate(self, moment: float) -> None:
        """Count every path from `moment`, as when the clock may have been changed."""
        self._entered[:] = moment

    def step(self, log_evidence: Array, moment: float) -> tuple[int, float]:
        """Take the evidence from `moment` on. Give the likeliest state, and when it began."""
        if self._begun:
            paths = self._into + self._scores
            sources = paths.argmax(axis=1)
            self._scores = paths[self._states, sources]
            self._entered[sources != self._states] = moment
        self._begun = True
        scores = self._scores + log_evidence
        best = int(scores.argmax())
        self._scores = scores - scores[best]
        return best, float(self._entered[best])
