"""Two outside ratings from end to end, of the pinion: case-hardened, with σ_Flim = 430, K_A = 1.25 and K_Hα = 1.

KISSsoft 2024's example "01 Spur (ISO 6336)" is from public output files that omit some inputs. Its speed was inferred
from its Z_v, and its K_v and K_Hβ were solved from its two stresses; K_A, the life, the oil and the class are assumed.
It rates the tooth thinned for backlash. GEARpie's report is on the FZG type C pair, with life factors of 1. Its tips
are not cut back, and it takes F_t at the working circle.
"""

from dataclasses import replace

import pytest

from toothtables.strength.geometry import mesh_of
from toothtables.strength.rating import Load, Rater


def rated(profile, mesh, width, load, **assumptions):
    assumed = replace(profile.sizing, face_width=width / mesh.module, transverse_factor=1, **assumptions)
    return Rater(mesh, replace(profile.steel("case-hardened"), root_limit=430), assumed).rate(load)


def test_against_kisssoft(r40):
    mesh, load = mesh_of(6, (25, 76), (0.2485, -0.2485)), Load(1624.767, 440.8, 20_000)
    rating = rated(r40, mesh, 44, load, viscosity=220, accuracy_class=6, face_factor=1.0547)
    found = rating.k_v, rating.pinion.safety_pitting, rating.pinion.safety_root
    assert found == pytest.approx((1.0265, 1.3311, 2.6059), abs=1.5e-4)  # a separate program of this method
    assert found[0] == pytest.approx(1.0239, rel=0.003)
    assert found[1] == pytest.approx(1.3328, rel=0.002)
    assert found[2] == pytest.approx(2.5513, rel=0.022)


def test_against_gearpie(r40):
    mesh, load = mesh_of(4.5, (16, 24), (0.1817, 0.1715)), Load(200, 1500, 20_000)
    rating = rated(r40, mesh, 14, load, viscosity=32, accuracy_class=5, face_factor=1.06)
    pinion = rating.pinion
    found = rating.k_v, pinion.safety_pitting / pinion.z_nt, pinion.safety_root / pinion.y_nt
    assert [round(each, 3) for each in found] == [1.024, 0.838, 2.215]  # a separate program of this method
    assert found == pytest.approx((1.02, 0.86, 2.27), rel=0.03)
