import pytest

from tests.support.reporting import first_table, footnotes

RATE = """
    derived:
      falls: 0 if age == 20 else 1 + floor(age / 30)
      time: {expr: age - 20, unit: weeks}
      gappy: none if age == 30 else age
    methods: {m: {use: poisson, adjust: ADJUST}}
    outcomes: {falls: {variable: falls, exposure: time, methods: [m]}}
    report: [{id: Table 1, kind: effects, outcomes: [falls]}]
"""


@pytest.mark.parametrize(("adjust", "in_all"), [("[]", False), ("[gappy]", True)])
def test_those_with_no_exposure_are_counted_once_and_its_unit_is_given(adjust, in_all):
    notes = footnotes(first_table(RATE.replace("ADJUST", adjust)))
    assert "leaves out 1 participant with no exposure." in notes and "incomplete data" not in notes
    assert ("In all, the model leaves out 2 participants." in notes) == in_all
    assert "Exposure is in weeks." in notes
