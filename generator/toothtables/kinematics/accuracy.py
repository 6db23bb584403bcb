"""Errors of speeds and of groups, after Klenova et al. (2017), doi:10.21822/2073-6185-2017-44-1-17-25."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from toothtables.kinematics.series import Phi, Term

Floats = NDArray[np.float64]


def step_error(actual: float, term: Term) -> float:
    """Error of one speed, in per cent: w = 100 (f - h) / g.

    >>> round(step_error(172, Term(170, 170, 167.8804)), 4)
    1.1913
    """
    return 100 * (actual - term.standard) / term.exact


def drive_error(actual: float, term: Term) -> float:
    """The drive's share of a step's error, in per cent: 100 (f - g) / g.

    >>> round(drive_error(172, Term(170, 170, 167.8804)), 4)
    2.4539
    """
    return 100 * (actual - term.exact) / term.exact


def rounding_error(term: Term) -> float:
    """The series' share of a step's error, in per cent: 100 (g - h) / g.

    >>> round(rounding_error(Term(170, 170, 167.8804)), 4)
    -1.2626
    """
    return 100 * (term.exact - term.standard) / term.exact


def step_errors(actual: Floats, terms: Sequence[Term]) -> Floats:
    """`step_error` for many drives at once; the last axis runs over the terms."""
    standard, exact = np.array([(term.standard, term.exact) for term in terms]).T
    errors: Floats = 100 * (actual - standard) / exact
    return errors


def group_errors(ratios: Sequence[float], phi: Phi, characteristic: int) -> list[float]:
    """Each ratio against the group's lowest times φ^(characteristic · j), in per cent.

    >>> [round(error, 4) for error in group_errors([18 / 72, 30 / 60, 45 / 45], Phi(2, 40), 6)]
    [0.0, 0.2374, 0.4755]
    """
    return [100 * (ratio / (ratios[0] * phi.power(characteristic * j)) - 1) for j, ratio in enumerate(ratios)]


def group_field(ratios: Sequence[float], phi: Phi, characteristic: int) -> float:
    """The largest error in a group less the smallest, in per cent.

    >>> round(group_field([20 / 79, 66 / 33], Phi(2, 40), 18), 4)
    0.5449
    """
    errors = group_errors(ratios, phi, characteristic)
    return max(errors) - min(errors)


def balancing_input(ratios: Floats, terms: Sequence[Term], centre: float = 0.0) -> Floats:
    """The input speed N at which the extreme errors lie equally far from `centre` (per cent).

    The last axis of `ratios` holds each path's whole ratio, beside its term. With a = ratio / g and
    b = h / g + centre / 100, the errors about the centre are N a - b, and max + min of them is zero at
    N = min over j of max over k of (b_j + b_k) / (a_j + a_k).

    >>> float(balancing_input(np.array([1.0, 2.0]), [Term(100, 100, 100), Term(200, 200, 200)]))
    100.0
    """
    exact = np.array([term.exact for term in terms])
    a = ratios / exact
    b = np.array([term.standard for term in terms]) / exact + centre / 100
    speed: Floats = ((b[:, None] + b) / (a[..., :, None] + a[..., None, :])).max(axis=-1).min(axis=-1)
    return speed
