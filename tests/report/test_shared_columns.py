from tests.support.reporting import body, faults

OUTCOMES = """
outcomes: {age: {variable: age, methods: linear}}
sensitivity: {by_fall: {outcomes: age, arm: fall, control: "No"}}
"""


def with_column(methods):
    return OUTCOMES + f"report: [{{id: T, kind: effects, outcomes: [age], estimates: [{{methods: {methods}}}]}}]"


def test_a_column_may_list_the_methods_of_other_tables_if_one_of_them_fills_it():
    assert faults(with_column("[logistic, linear]")) == []
    assert "Did you mean 'logistic'?" in faults(with_column("[logistc, linear]"))[0]
    assert "no method of these outcomes 'logistic'" in faults(with_column("[logistic]"))[0]


def test_a_variable_beside_an_outcome_follows_the_groups_of_its_analysis():
    table = "report: [{id: T, kind: effects, analysis: by_fall, outcomes: [{outcome: age, variable: died}]}]"
    assert body(OUTCOMES + table)[0][1:3] == ["2/3 (66.7%)", "1/5 (20.0%)"]
