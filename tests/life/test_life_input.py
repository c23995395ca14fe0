"""The keys for friction, restraints, ties and ages."""

import ongrade as og
import pytest
from ongrade.model.review import review

SHRINKS = {"case": "s", "type": "shrinkage", "strain": 4e-4}
PREDICTED = {"case": "s", "type": "shrinkage", "model": "ACI 209R", "top_minus_bottom": 3e-4}
WHEEL = {"case": "w", "type": "point", "at": [2, 2], "force": "40 kN", "radius": "100 mm"}


def read(ground=None, load=(SHRINKS,), **more):
    data = {
        "format": 1,
        "slab": {"thickness": "200 mm", "size": [6, 4]},
        "concrete": {"class": "C30/37"},
        "ground": {"k": "0.05 N/mm3", **({"friction": 1} if ground is None else ground)},
        "load": list(load),
    }
    return og.from_dict(data | more)


def joint(tie):
    return [{"line": [[3, 0], [3, 4]], "type": "sawn", "tie": tie}]


def test_friction_is_a_number_or_an_interface():
    assert read({"friction": "Granular sub-base", "slip": "1.5 mm"}).ground.friction == 1.3
    assert read({"friction": "0,7"}).ground.friction == 0.7


def test_missing_friction_is_never_silent():
    cooled = {"case": "s", "type": "temperature", "uniform": "-10 K"}
    assert any("ground.friction: missing" in warning for warning in review(read({}, [cooled])))
    assert not review(read({"friction": 0}))
    assert not review(read({}, [WHEEL]))
    with pytest.raises(og.InputError, match="ground.friction: missing"):
        read({}, design={"method": "elastic"})


def test_a_life_is_read_in_days_and_fractions():
    life = {"ages": ["2 weeks", "10 years"], "humidity": "70 %", "slump": "75 mm", "air": "4 %"}
    case = read(load=[PREDICTED, WHEEL | {"age": "60 days", "sustained": True}], life=life)
    assert case.life == og.Life((14, 3652.5), humidity=pytest.approx(0.7), slump=0.075, air=0.04)
    assert (case.loads[0].model, case.loads[1].age, case.loads[1].sustained) == ("aci-209", 60, True)
    assert "life.curing = 7 days" in case.origin.assumed


@pytest.mark.parametrize(
    ("given", "tie"),
    [
        ("500 MPa", og.Tie(stiffness=5e8)),
        ("fibres", og.Tie(type="fibres")),
        ({"diameter": "12 mm", "spacing": "500 mm"}, og.Tie(diameter=0.012, spacing=0.5)),
    ],
)
def test_ties(given, tie):
    assert read(joint=joint(given), fibres={"re3": "50 %"}).joints[0].tie == tie


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"ground": {"friction": "snad"}}, 'ground.friction: .*"sand"'),
        ({"ground": {"friction": -1}}, "ground.friction: must not be negative"),
        ({"load": [SHRINKS | {"strain": 400}]}, r"load\[1\].strain: .*400e-6"),
        ({"load": [{"case": "s", "type": "shrinkage"}]}, r"load\[1\]: needs strain"),
        ({"load": [PREDICTED]}, r"load\[1\].model: needs a \[life\]"),
        ({"load": [PREDICTED | {"strain": 1e-4}], "life": {}}, "has strain and model"),
        ({"load": [WHEEL | {"age": "28 days"}]}, r"load\[1\].age: needs a \[life\]"),
        ({"life": {"humidity": "30 %"}}, "life.humidity: "),
        ({"life": {"ages": ["2 hours"]}}, "life.ages: "),
        ({"life": {}, "concrete": {"E": "30 GPa"}}, "concrete.class: missing"),
        ({"restraint": [{"at": [1, 1]}]}, r"restraint\[1\]: needs one of plate"),
        ({"restraint": [{"at": [9, 9], "radius": "200 mm"}]}, r"restraint\[1\].at: "),
        ({"restraint": [{"line": [[0, 5], [6, 5]]}]}, r"restraint\[1\].line: "),
        ({"restraint": [{"line": [[0, 2], [6, 2]], "holds": "push"}]}, "must lie along an edge"),
        ({"joint": joint("fabric")}, r"joint\[1\].tie: .*no \[fabric\]"),
        ({"joint": joint({"diameter": "12 mm"})}, r"joint\[1\].tie: needs"),
    ],
)
def test_bad_input_names_its_key(keys, message):
    with pytest.raises(og.InputError, match=message):
        read(**keys)


def test_a_case_outside_its_model_is_refused_by_key():
    with pytest.raises(og.InputError, match="life.cement: ACI 209R"):
        og.analyse(read(load=[PREDICTED], life={"cement": "slow"}))
