import math
import random

import pytest

from femsec.errors import InputError
from femsec.materials.layup import format_layup, parse_layup

CODES = {
    "[0_2/±45/90]s": [0, 0, 45, -45, 90, 90, -45, 45, 0, 0],
    "[0₂/+-45]ₛ": [0, 0, 45, -45, -45, 45, 0, 0],
    " [ +45° / −45° ]T ": [45, -45],
    "[+/-30/∓60]": [30, -30, -60, 60],
    "[0/90]2S": [0, 90, 0, 90, 90, 0, 90, 0],
    "[0/90]_{2s}": [0, 90, 0, 90, 90, 0, 90, 0],
    "[0/90]s2": [0, 90, 90, 0, 0, 90, 90, 0],
    "[(±45)_2/0]": [45, -45, 45, -45, 0],
    "[±45_2]": [45, -45, 45, -45],
    "[(0/90)2/22.5x2]": [0, 90, 0, 90, 22.5, 22.5],
    "[0, 45, 90]_s": [0, 45, 90, 90, 45, 0],
    "[0/45/90\\]s": [0, 45, 90, 45, 0],
    "[0/9\u03050\u0305]s": [0, 90, 0],
    "[30/60]as": [30, 60, -60, -30],
    "0/90": [0, 90],
}


@pytest.mark.parametrize(("code", "angles"), CODES.items())
def test_codes_and_their_variants(code, angles):
    assert list(parse_layup(code)) == angles
    assert list(parse_layup(format_layup(angles))) == angles


def test_a_printed_code_is_short():
    assert format_layup(CODES["[0_2/±45/90]s"]) == "[0_2/±45/90]s"
    assert format_layup([0, 45, -45, 45, 0]) == "[0/45/-45\\]s"


def test_a_name_may_stand_for_an_angle():
    assert parse_layup("[±theta_2/0]", {"theta": 20.0}.__getitem__) == (20, -20, 20, -20, 0)


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("", "ends too soon"),
        ("[0/90", "ends too soon"),
        ("[0//90]", "'/90]' is unexpected"),
        ("[02/90]s", "02 is not a ply angle"),
        ("[452/0]", "452 is not a ply angle"),
        ("[0/22,5]", "',5]' is unexpected"),
        ("[0\\/90]s", "mid-plane"),
        ("[0/90\\]", "mid-plane"),
        ("[0_0]", "count is zero"),
        ("[0/theta]", "not an angle"),
        ("[0_99999999999999999999]", "past the limit"),
        ("[0/90]" + "s" * 50, "past the limit"),
        ("(" * 900 + "0" + ")" * 900, "past the limit"),
    ],
)
def test_bad_codes_are_refused(code, cause):
    with pytest.raises(InputError) as refusal:
        parse_layup(code)
    assert cause in str(refusal.value)


def test_mutated_codes_give_plies_or_a_refusal():
    rng = random.Random(1)
    alphabet = "[]()/_,.;{}±∓+-sStTax*\\0459 ₂²°é\n\0٣ſ\u0305"
    outcomes = set()
    for _ in range(5000):
        letters = list(rng.choice(list(CODES)))
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(letters) + 1)
            letters[at : at + rng.randint(0, 2)] = rng.choice(alphabet) * rng.choice([0, 1, 1, 1, 400])
        try:
            angles = parse_layup("".join(letters))
            assert 0 < len(angles) <= 1000 and all(map(math.isfinite, angles))
            outcomes.add("plies")
        except InputError:
            outcomes.add("refusal")
    assert outcomes == {"plies", "refusal"}
