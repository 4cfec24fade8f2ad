"""Batches, blocks and threads change no result."""

from dataclasses import replace

import numpy as np
import pytest

from rhythm import pattern_test, simulate_preset, synchronisation, synchronisation_test
from rhythm.breathing.breaths import breathing_phase
from rhythm.chance import cores
from rhythm.chance.coordination import Phased
from rhythm.coordination import gamma

RECORDING = simulate_preset("7to2").recording


def test_a_batch_in_blocks_gives_each_rows_own_gamma(monkeypatch):
    source = Phased(RECORDING, breathing_phase(RECORDING), "recorded")
    phases, _ = next(source.shifted(5, seed=0))
    alone = [synchronisation(replace(source.gram, phase=row)).gamma_max for row in phases]
    monkeypatch.setattr(gamma, "_BLOCK_BEATS", 70)
    monkeypatch.setattr(gamma, "_BLOCK_VALUES", 140)
    together = gamma.Windows(source.gram, gamma.WINDOW_S).gamma_max(phases)
    assert together == pytest.approx(np.nan_to_num(alone), abs=1e-6) and together.max() > 0.2


def test_threads_give_the_surrogates_in_the_same_order(monkeypatch):
    def found():
        patterns = pattern_test(RECORDING, count=2000)
        steps = synchronisation_test(RECORDING, kind="shuffled", count=9)
        return patterns.chance_scores, steps.strength.surrogates.tolist()

    one_by_one = found()
    monkeypatch.setattr(cores, "_WORTH_THREADS_BEATS", 0)
    monkeypatch.setattr("os.cpu_count", lambda: 3)
    assert found() == one_by_one
