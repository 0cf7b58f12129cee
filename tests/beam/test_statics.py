import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad

from femsec.errors import InputError
from tests.beam_models import CLAMPED, PLAIN, SKEWED, STEEL, by_constants, drawn, only_case, simple_span

L, EIY, EIZ, GJ = 4.0, PLAIN["EIy"], PLAIN["EIz"], PLAIN["GJ"]
BAR = {"shape": "rectangle", "b": 0.01, "h": 0.02}


def test_a_cantilever_has_timoshenko_s_deflection_and_the_stated_signs():
    tip = {"x": L, "Fx": 5.0, "Fy": 2.0, "Fz": -3.0, "Mx": 7.0}
    case = only_case(by_constants(PLAIN | {"GAy": 1e6, "GAz": 2e6}, supports=CLAMPED, loads=[tip]))
    assert case.uy[-1] == pytest.approx(2 * (L**3 / (3 * EIZ) + L / 1e6))
    assert case.uz[-1] == pytest.approx(-3 * (L**3 / (3 * EIY) + L / 2e6))
    assert [case.rx[-1], case.ry[-1], case.rz[-1]] == pytest.approx(
        [7 * L / GJ, 1.5 * L**2 / EIY, L**2 / EIZ]
    )
    root = [getattr(case, name)[0] for name in ("N", "Vy", "Vz", "T", "My", "Mz")]
    assert root == pytest.approx([5, 2, -3, 7, 3 * L, 2 * L])
    assert (case.reactions[0].Fz, case.reactions[0].My) == pytest.approx((3, -3 * L))


def test_a_ten_by_twenty_cantilever_bends_four_times_as_far_one_way():
    case = only_case(drawn(BAR, 2.0, CLAMPED, loads=[{"x": 2, "Fy": 1, "Fz": 1}]))
    assert case.uy[-1] / case.uz[-1] == pytest.approx(4, rel=2e-4)


@pytest.mark.parametrize("elements", [None, 100])
def test_nothing_locks_at_ten_thousand_depths(elements):
    length, loads = 200.0, [{"qz": -1e-6}, {"x": 200, "Mx": 1e-3}]
    result = drawn(BAR, length, CLAMPED, loads=loads, elements=elements).beam()
    case, section = result.cases["default"], result.section
    assert case.uz[-1] == pytest.approx(-1e-6 * length**4 / (8 * section.EIy), rel=1e-6)
    assert case.rx[-1] == pytest.approx(1e-3 * length / section.GJ, rel=1e-4)
    assert case.Vz[0] == pytest.approx(-1e-6 * length, rel=1e-6)
    omega = 1.8751041**2 / length**2 * math.sqrt(section.EIz / section.mass_per_length)
    assert result.frequencies[0] == pytest.approx(omega / (2 * math.pi), rel=1e-4)


@pytest.mark.parametrize("ECw", [1e7, 1e4, 1.0])
@pytest.mark.parametrize("GDw", [None, 3e5])
def test_restrained_warping_has_vlasov_s_and_benscoter_s_layer(ECw, GDw):
    constants = PLAIN | {"ECw": ECw, "GDw": GDw}
    case = only_case(by_constants(constants, supports=CLAMPED, loads=[{"x": L, "Mx": 1.0}]))
    share = 1.0 if GDw is None else GDw / (GDw + GJ)
    k = math.sqrt(share * GJ / ECw)
    decay = (np.exp(-k * case.x) + np.exp(k * (case.x - 2 * L))) / (1 + math.exp(-2 * k * L))
    assert case.rx[-1] == pytest.approx((L - share * math.tanh(k * L) / k) / GJ, rel=1e-5)
    assert case.B[0] == pytest.approx(share * math.tanh(k * L) / k, rel=1e-4)
    assert case.Tw == pytest.approx(share * decay, abs=1e-3 * share)
    assert pytest.approx(np.ones(len(case.x))) == case.T


def test_without_warping_stiffness_a_clamp_leaves_uniform_torsion():
    case = only_case(by_constants(supports=CLAMPED, loads=[{"mx": 1.0}]))
    assert case.rx == pytest.approx((L * case.x - case.x**2 / 2) / GJ)
    assert case.warp == pytest.approx((L - case.x) / GJ, abs=1e-12)
    assert not case.B.any() and not case.Tw.any()


def test_shear_lag_gives_the_plane_stress_solution_of_a_deep_beam():
    # Timoshenko and Goodier's beam under uniform load: σx = M·z/I + (q/2I)(2z³/3 − 2c²z/5), c = h/2.
    b, h, length, q = 0.1, 1.0, 3.0, -1e5
    part = {"shape": "rectangle", "b": b, "h": h}
    result = drawn(part, length, material=STEEL | {"nu": 0.0}, tolerance=1e-5, loads=[{"qz": q}]).beam()
    inertia = b * h**3 / 12
    for x, z in [(1.5, 0.5), (1.5, 0.2), (0.4, -0.5)]:
        elementary = q * x * (length - x) / 2 * z / inertia
        lag = q / (2 * inertia) * (2 * z**3 / 3 - h**2 * z / 10)
        assert result.stress_at(x, 0, z).sigma_x - elementary == pytest.approx(lag, rel=5e-3)


def test_two_spans_and_a_triangular_load_have_their_peaks_among_the_stations():
    supports = [*simple_span(2 * L), {"x": L, "fix": "roller"}]
    case = only_case(by_constants(length=2 * L, supports=supports, loads=[{"qz": -1.0}]))
    assert [each.Fz for each in case.reactions] == pytest.approx([3 * L / 8, 3 * L / 8, 10 * L / 8])
    assert case.Vz[case.x == L] == pytest.approx([5 * L / 8, -5 * L / 8])
    assert case.My.min() == pytest.approx(-9 * L**2 / 128)
    case = only_case(by_constants(loads=[{"qz": [0, -1.0]}]))
    assert case.My.min() == pytest.approx(-(L**2) / (9 * math.sqrt(3)), rel=1e-6)
    assert case.deflection == pytest.approx(0.00652218 * L**4 / EIY, rel=1e-5)
    assert case.deflection_x == pytest.approx(0.51933 * L, rel=1e-3)


def test_springs_and_settlements():
    flexibility = L**3 / (3 * EIY)
    prop = {"x": L, "springs": {"uz": 2 / flexibility}}
    case = only_case(by_constants(supports=[*CLAMPED, prop], loads=[{"x": L, "Fz": -3.0}]))
    assert (case.uz[-1], case.reactions[1].Fz) == pytest.approx((-flexibility, 2))
    case = only_case(by_constants(supports=[*CLAMPED, prop | {"settlement": {"uz": -0.03}}]))
    assert (case.uz[-1], case.reactions[1].Fz) == pytest.approx((-0.02, -0.02 / flexibility))
    case = only_case(by_constants(supports=[*CLAMPED, {"x": L, "fix": "uz", "settlement": {"uz": "-1 cm"}}]))
    assert case.reactions[1].Fz == pytest.approx(-0.01 / flexibility)


def test_a_determinate_beam_settles_without_stress():
    supports = [{"x": 0, "fix": "pinned"}, {"x": L, "fix": "roller", "settlement": {"uz": -0.01}}]
    case = only_case(drawn(BAR, supports=supports))
    assert case.uz == pytest.approx(-0.01 * case.x / L)
    assert (case.safety_factor, case.buckling_factors.size) == (math.inf, 0)


def test_a_hinge_passes_shear_but_no_moment():
    supports = [*CLAMPED, {"x": L, "fix": "roller"}]
    case = only_case(by_constants(supports=supports, hinges=[{"x": 1.0}], loads=[{"x": 2.5, "Fz": -2.0}]))
    assert [each.Fz for each in case.reactions] == pytest.approx([1, 1])
    assert case.My[case.x == 1] == pytest.approx([0, 0], abs=1e-10)
    assert case.uz[case.x == 1] == pytest.approx([-1 / (3 * EIY)] * 2)
    assert case.ry[case.x == 1][0] == pytest.approx(1 / (2 * EIY))


def test_a_brace_holds_its_own_point_of_the_section():
    height = 0.3
    brace = {"x": L, "fix": "uy", "at": [0, height]}
    case = only_case(by_constants(supports=[*CLAMPED, brace], loads=[{"x": L, "Fy": 1.0}]))
    bending, twisting = L**3 / (3 * EIZ), height**2 * L / GJ
    assert case.reactions[1].Fy == pytest.approx(-bending / (bending + twisting))
    assert case.uy[-1] == pytest.approx(height * case.rx[-1])


def test_an_axial_force_at_a_flange_tip_adds_moments_and_a_bimoment():
    part = {"shape": "I", "h": 0.31, "b": 0.2, "tf": 0.01, "tw": 0.006}
    case = only_case(drawn(part, supports=CLAMPED, loads=[{"x": L, "Fx": 1.0, "at": [0.1, 0.15]}]))
    # In a flange ω = y·z: warp·ω is that flange's own bending rotation, −z·rx′, times −y.
    assert (case.My[-1], case.Mz[-1], case.B[-1]) == pytest.approx((0.15, -0.1, 0.015), rel=5e-3)


def test_a_stepped_cantilever_is_tied_at_the_origin_of_its_sections():
    constants = PLAIN | {"EIy": "k*8e6", "centroid": [0, "e"]}
    segments = [{"start": 1.0, "parameters": {"k": 0.25, "e": 0.1}}]
    model = by_constants(
        constants,
        L,
        CLAMPED,
        {"k": 1, "e": 0},
        segments=segments,
        loads=[
            {"x": L, "Fz": 1.0, "case": "up"},
            {"x": L, "Fx": 1.0, "case": "pull"},
            {"x": L, "Fy": 1.0, "case": "side"},
        ],
    )
    cases = model.beam().cases
    assert cases["up"].uz[-1] == pytest.approx((L**3 - 27 + 27 / 0.25) / (3 * EIY))
    assert cases["pull"].My[cases["pull"].x == 1] == pytest.approx([0.1, 0], abs=1e-12)
    assert cases["pull"].ux[-1] == pytest.approx(L / PLAIN["EA"] + 0.1**2 / EIY)
    assert cases["side"].uy[-1] == pytest.approx(L**3 / (3 * EIZ) + 0.1**2 / GJ)


@pytest.mark.parametrize("course", [[1.0, 0.2], "1 - 0.8*x/4"])
def test_a_tapered_cantilever_whose_centres_rise(course):
    constants = PLAIN | {"EIy": "8e6*d^3", "mass_per_length": "80*d", "centroid": [0, "-0.2*d"]}
    loads = [
        {"x": L, "Fz": 1.0, "case": "up"},
        {"x": L, "Fy": 1.0, "case": "side"},
        {"x": L, "Fx": 1.0, "case": "pull"},
    ]
    model = by_constants(
        constants, L, CLAMPED, {"d": 1}, segments=[{"parameters": {"d": course}}], loads=loads
    )
    result = model.beam()
    bending = L**3 / (EIY * 0.8**3) * (math.log(5) - 0.8 - 0.8**2 / 2)
    stretching = quad(lambda x: (0.04 * (L - x)) ** 2 / (EIY * (1 - 0.2 * x) ** 3), 0, L)[0] + L / PLAIN["EA"]
    assert result.cases["up"].uz[-1] == pytest.approx(bending, rel=2e-4)
    assert result.cases["side"].uy[-1] == pytest.approx(L**3 / 3 * (1 / EIZ + 0.04**2 / GJ), rel=1e-5)
    assert result.cases["pull"].ux[-1] == pytest.approx(stretching, rel=2e-4)
    assert result.mass == pytest.approx(80 * 0.6 * L)


def test_a_tapered_bar_fails_where_its_depth_has_doubled():
    part, segments = {"shape": "rectangle", "b": 0.02, "h": "h"}, [{"parameters": {"h": [0.07, 0.02]}}]
    model = drawn(
        part, L, CLAMPED, parameters={"h": 1}, tolerance=1e-2, segments=segments, loads=[{"x": L, "Fz": -100}]
    )
    case = only_case(model)
    assert case.governing.x == pytest.approx(0.6 * L, abs=0.02 * L)
    assert case.safety_factor == pytest.approx(STEEL["fy"] * 0.02 * 0.04**2 / (6 * 160), rel=1e-3)


def test_weight_acts_on_every_mass_at_its_own_place():
    masses = [{"x": L, "mass": 10, "at": [0.5, 0]}, {"mass_per_length": 5, "start": 2}]
    result = by_constants(supports=CLAMPED, masses=masses, loads=[{"gravity": True}]).beam()
    reaction = result.cases["default"].reactions[0]
    assert result.mass == pytest.approx(340)
    expected = 9.80665 * np.array([340, 5, -(320 * 2 + 10 * 4 + 10 * 3)])
    assert [reaction.Fz, reaction.Mx, reaction.My] == pytest.approx(expected)


def test_combinations_and_their_envelope():
    loads = [{"qz": -1.0, "case": "dead"}, {"x": 2, "Fz": 4.0, "case": "wind"}]
    result = by_constants(
        loads=loads, combinations={"down": {"dead": 1.35}, "up": {"dead": 1, "wind": 1.5}}
    ).beam()
    assert result.at(2, "up")["My"] == pytest.approx(-2 + 6)
    assert result.envelope.over == ("down", "up")
    assert (result.envelope.least.My.min(), result.envelope.greatest.My.max()) == pytest.approx((-2.7, 4))
    assert result.envelope.least_reactions[0].Fz == pytest.approx(-1)


_place = st.integers(0, 40).map(lambda step: step / 10)
_size = st.integers(-9, 9).map(float)
_spot = st.tuples(_size, _size).map(lambda pair: [each / 20 for each in pair])


@settings(max_examples=12)
@given(
    st.lists(st.tuples(_place, _spot, st.tuples(*[_size] * 6)), min_size=1, max_size=3),
    _spot,
    _size,
    _size,
    _place,
)
def test_reactions_balance_the_loads(points, spot, first, last, braced):
    names = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")
    loads = [{"x": x, "at": at, **dict(zip(names, actions, strict=True))} for x, at, actions in points]
    loads.append({"qx": 1.0, "qz": [first, last], "start": 1, "end": 3, "at": spot})
    supports = [
        {"x": 0, "fix": "pinned", "at": [0.3, -0.4]},
        {"x": L, "fix": ["uz", "ux", "warp"], "springs": {"uy": 1e6, "ry": 1e5}, "at": [0.1, 0.2]},
        {"x": braced, "fix": "uy", "at": spot},
    ]
    segments = [{"start": 2.5, "parameters": {"e": 0.2}}]
    constants = SKEWED | {"shear_centre": ["e", -0.17], "centroid": [0.3, "-e"], "mass_per_length": None}
    case = only_case(by_constants(constants, L, supports, {"e": 0.25}, loads=loads, segments=segments))
    acting = [([x, *at], actions) for x, at, actions in points]
    acting += [([x, *spot], [1, 0, q, 0, 0, 0]) for x, q in ((5 / 3, first), (7 / 3, last))]
    acting += [
        ([each.x, *support["at"]], [getattr(each, name) for name in names])
        for each, support in zip(case.reactions, supports, strict=True)
    ]
    total = sum(np.concatenate([a[:3], np.cross(place, a[:3]) + a[3:]]) for place, a in acting)
    assert total == pytest.approx(np.zeros(6), abs=1e-7)


@settings(max_examples=8)
@given(st.floats(-180, 180), st.sampled_from([1e-3, 1.0, 1e3]), _spot)
def test_turning_moving_and_scaling_change_only_what_they_should(degrees, scale, shift):
    def analysed(turn, size, offset):
        def place(point):
            return (size * (turn @ point + offset)).tolist()

        bending = turn @ [[SKEWED["EIz"], SKEWED["EIyz"]], [SKEWED["EIyz"], SKEWED["EIy"]]] @ turn.T * size**4
        shear = turn @ [[SKEWED["GAy"], SKEWED["GAyz"]], [SKEWED["GAyz"], SKEWED["GAz"]]] @ turn.T * size**2
        powers = {"EA": 2, "GJ": 4, "ECw": 6, "GDw": 4, "mass_per_length": 2}
        constants = {key: SKEWED[key] * size**power for key, power in powers.items()}
        constants |= {"EIz": bending[0, 0], "EIy": bending[1, 1], "EIyz": bending[0, 1]}
        constants |= {"GAy": shear[0, 0], "GAz": shear[1, 1], "GAyz": shear[0, 1]}
        constants |= {key: place(SKEWED[key]) for key in ("centroid", "shear_centre")}
        force = turn @ [200.0, -1000.0] * size**2
        load = {"x": L * size, "Fx": -500 * size**2, "Fy": force[0], "Fz": force[1], "at": place([0.2, 0.0])}
        result = by_constants(constants, L * size, CLAMPED, loads=[load]).beam()
        case = result.cases["default"]
        tip = turn.T @ [case.uy[-1], case.uz[-1]] / size
        return [*tip, case.rx[-1], result.frequencies[0] * size, case.buckling_factors[0]]

    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    expected = analysed(np.eye(2), 1.0, np.zeros(2))
    assert analysed(np.array([[cos, -sin], [sin, cos]]), scale, np.array(shift) * 100) == pytest.approx(
        expected, rel=1e-4
    )


@pytest.mark.parametrize("length", [0.01, 4.0, 1e4])
def test_a_span_without_rx_is_free_to_twist_whatever_its_length(length):
    supports = [{"x": 0, "fix": ["ux", "uy", "uz", "warp"]}, {"x": length, "fix": ["uy", "uz"]}]
    with pytest.raises(InputError, match=r"free to twist about x \(rx\)\n"):
        by_constants(SKEWED, length, supports).beam()


@pytest.mark.parametrize(
    ("beam", "motion"),
    [
        (
            {"supports": [{"x": 0, "fix": "roller"}, {"x": L, "fix": "roller"}]},
            r"free to slide along x \(ux\)\n",
        ),
        ({"supports": [{"x": 1, "fix": ["pinned", "rz"]}]}, r"free to turn about y \(ry\)\n"),
        (
            {"supports": CLAMPED, "hinges": [{"x": 3, "release": "rz"}]},
            "x = 3 and 4: it is free to turn about z",
        ),
        ({"supports": []}, "slide along x .* move along z .* turn about z"),
    ],
)
def test_a_mechanism_is_refused_with_its_motion(beam, motion):
    with pytest.raises(InputError, match=motion):
        by_constants(**beam).beam()


def test_two_braces_on_one_section_hold_its_twist():
    supports = [
        *({"x": 0, "fix": ["uy"], "at": [0, z]} for z in (-0.1, 0.1)),
        {"x": 0, "fix": ["ux", "uz", "ry", "rz"]},
    ]
    case = only_case(by_constants(supports=supports, loads=[{"x": L, "Mx": 1.0}]))
    assert [each.Fy for each in case.reactions] == pytest.approx([-5, 5, 0])


@pytest.mark.parametrize("gap", [1e-3, 1.1e-4, 1e-5, 3e-6, 1e-7])
@pytest.mark.parametrize("shear", [None, 3e8])
def test_loads_that_all_but_coincide_do_no_harm(gap, shear):
    loads = [{"x": 2.0, "Fz": -1.0}, {"x": 2.0 + gap * L, "Fz": -1.0}]
    case = only_case(by_constants(PLAIN | {"GAy": shear, "GAz": shear}, loads=loads))
    assert case.deflection == pytest.approx(L**3 / (24 * EIY) + L / 2 / (shear or math.inf), rel=1e-3)
    assert case.Vz[[0, -1]] == pytest.approx([gap - 1, gap + 1], abs=3e-5)


@pytest.mark.parametrize("GA", [None, 1e14])
def test_a_thin_layer_is_resolved_in_the_middle_of_a_slender_span(GA):
    layer = 1e-5 * L
    constants = PLAIN | {"ECw": GJ * layer**2, "GAy": GA, "GAz": GA}
    result = by_constants(constants, loads=[{"x": 2, "Fz": -1.0, "Mx": 1.0}], local_buckling="none").beam()
    case = result.cases["default"]
    assert (case.B.min(), case.uz.min()) == pytest.approx((-layer / 2, -(L**3) / (48 * EIY)), rel=1e-4)
    assert not [warning for warning in result.warnings if "accurate" in warning]


def test_a_beam_that_rounding_would_spoil_is_refused():
    supports = [{"x": 0, "fix": "pinned"}, {"x": L, "fix": "uy", "springs": {"uz": 1e-12}}]
    with pytest.raises(InputError, match="can't be solved accurately"):
        by_constants(supports=supports, loads=[{"qz": -1.0}]).beam()


def test_a_beam_on_a_very_soft_spring_keeps_its_forces():
    supports = [{"x": 0, "fix": "pinned"}, {"x": L, "fix": "uy", "springs": {"uz": 1e-4}}]
    assert only_case(by_constants(supports=supports, loads=[{"qz": -1.0}])).My.min() == pytest.approx(
        -2, rel=1e-3
    )
