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

    The last axis of `ratios` holds each path's whole ratio, beside its term.

    >>> float(balancing_input(np.array([1.0, 2.0]), [Term(100, 100, 100), Term(200, 200, 200)]))
    100.0
    """
    standard, exact = np.array([(term.standard, term.exact) for term in terms]).T
    return balance(ratios, standard, exact, centre)


def balance(ratios: Floats, standard: Floats, exact: Floats, centre: float) -> Floats:
    """`balancing_input` for drives that may each have their own speeds h and g.

    With a = ratio / g and b = h / g + centre / 100, the errors about the centre are N a - b. A path is within ±t for
    inputs from (b - t) / a to (b + t) / a. So t is widened until the two paths that are furthest apart share an input,
    and again until all do. That input is N = (b_j + b_k) / (a_j + a_k) for the last two, j and k.
    """
    a = (ratios / exact).reshape(-1, ratios.shape[-1])
    b = np.broadcast_to(standard / exact + centre / 100, ratios.shape).reshape(a.shape)
    speeds, half, open_drives = np.empty(len(a)), np.zeros((len(a), 1)), np.arange(len(a))
    while len(open_drives):
        each = np.arange(len(a))
        slow, fast = ((b - half) / a).argmax(axis=1), ((b + half) / a).argmin(axis=1)
        speed = (b[each, slow] + b[each, fast]) / (a[each, slow] + a[each, fast])
        speeds[open_drives] = speed
        touching = speed * a[each, fast] - b[each, fast]
        wider = touching > half[:, 0]
        a, b, half, open_drives = a[wider], b[wider], touching[wider, None], open_drives[wider]
    return speeds.reshape(ratios.shape[:-1])
