from fractions import Fraction
from itertools import combinations_with_replacement
from statistics import median

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ifcs
from tests.support import brute_force

levels = st.lists(st.integers(1, 2**70), min_size=1, max_size=8)


def test_known_values():
    assert ifcs.gini([12, 2, 2, 2, 2]) == Fraction(2, 5)
    assert ifcs.paper_bound([12, 2], 5) == Fraction(4, 25)
    assert (ifcs.paper_bound([12, 2, 2], 5), ifcs.tight_bound([12, 2, 2], 5)) == (Fraction(1, 5), Fraction(3, 10))


@given(levels)
def test_gini_is_the_mean_difference_formula(known):
    assert ifcs.gini(known) == brute_force.gini(known)


def test_numpy_levels_do_not_overflow():
    assert ifcs.gini(np.array([2**62, 2**62, 1])) == brute_force.gini([2**62, 2**62, 1])


@given(levels, st.integers(0, 5))
def test_paper_bound_is_the_papers_formula(known, unknown):
    padded = known + [median(map(Fraction, known))] * unknown
    spread = sum(abs(a - b) for a in padded for b in padded)
    assert ifcs.paper_bound(known, len(padded)) == Fraction(
        spread, 2 * len(padded) * (sum(known) + unknown * max(known))
    )


@given(st.lists(st.integers(1, 7), min_size=1, max_size=5), st.integers(0, 3))
def test_tight_bound_is_the_least_score_over_all_completions_of_any_size(known, unknown):
    completions = (rest for size in range(unknown + 1) for rest in combinations_with_replacement(range(1, 10), size))
    least = min(brute_force.gini([*known, *rest]) for rest in completions)
    assert ifcs.paper_bound(known, len(known) + unknown) <= ifcs.tight_bound(known, len(known) + unknown) == least


@pytest.mark.parametrize(("known", "size"), [([], 3), ([0, 1], 3), ([1, 2, 3], 2)])
def test_impossible_levels_are_refused(known, size):
    with pytest.raises(ifcs.InputError):
        ifcs.tight_bound(known, size)
