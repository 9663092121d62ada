"""Rows that follow their output's population, add to the row above, or show a p-value alone."""

from tests.support.reporting import body, first_table, texts

RERUNS = """
outcomes: {age: {variable: age, methods: t_test}}
sensitivity:
  pp: {outcomes: [age], population: pp}
  negated: {outcomes: [age], redefine: {age: 0 - age}}
  negated_pp: {like: negated, population: pp}
"""


def test_a_row_that_names_an_analysis_follows_the_output_into_a_population():
    # Per protocol the means are 110/3 and 50, and in everyone 35 and 55.
    report = """report:
      - id: T
        kind: effects
        population: pp
        layout: rows
        estimates: [{cell: "{value}"}]
        formats: {digits: {age: 1}}
        outcomes: [{outcome: age, missing: never}, {outcome: age, analysis: negated, label: "", cell: ""}]
    """
    assert [row[1] for row in body(RERUNS + report)[1:]] == ["−13.3", "13.3"]


def test_a_column_of_p_values_alone_names_no_measure_and_no_direction():
    # fisher.test(matrix(c(1, 3, 2, 2), 2)) gives 1.
    table = first_table("""
    outcomes: {died: {variable: died, methods: fisher}, age: {variable: age, methods: t_test}}
    report: [{id: T, kind: effects, outcomes: [died, age], estimates: [{cell: "{p}"}]}]
    """)
    assert texts(table.body)[0][-1] == "1.000" and texts(table.body)[1][-1].startswith("0.")
    assert not any("Estimates compare" in note for note in table.notes)


def test_a_withheld_outcome_hides_the_variable_beside_it():
    plan = """
    outcomes: {died: {variable: died, methods: fisher, when: this.missing_share == 0, when_label: it is complete}}
    report: [{id: T, kind: effects, outcomes: [{outcome: died, variable: age}]}]
    """
    assert body(plan)[0][1:3] == ["Withheld", "Withheld"]
    assert first_table(plan).body[0].cells[1].notes == ("Withheld: the plan reports it only if it is complete.",)
