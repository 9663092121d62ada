from tests.support.reporting import body, document, first_table, footnotes, texts


def test_a_test_in_a_column_of_estimates_shows_only_its_p_value():
    # fisher.test(matrix(c(1, 3, 2, 2), 2)) gives 1.
    plan = """
    outcomes: {died: {variable: died, methods: fisher}}
    report: [{id: T, kind: effects, outcomes: [died], estimates: [{cell: "{measure} {estimate}; {p}"}]}]
    """
    assert body(plan)[0][-1] == "p = 1.000"


def test_a_single_time_joins_the_label():
    summary = (
        "report: [{id: T, kind: summary, rows: [{variable: visits.sbp, at: 2, statistics: mean, missing: never}]}]"
    )
    assert [row[:2] for row in body(summary)] == [["SBP, day 2, mean", "132.0"]]
    effects = """
    outcomes: {sbp: {variable: visits.sbp, methods: t_test}}
    report: [{id: T, kind: effects, outcomes: [{outcome: sbp, at: 2, statistics: mean, missing: never}]}]
    """
    assert [row[:2] for row in body(effects)] == [["SBP, day 2, mean", "132.0"]]


def test_a_footnote_that_a_grids_whole_row_shares_stands_on_its_label():
    plan = """
    outcomes: {age: {variable: age, methods: [linear, t_test]}}
    report:
      - id: T
        kind: grid
        result: {outcome: age}
        columns: [{heading: Value, cell: "{value}"}, {heading: P, cell: "{p}"}]
        rows: [{label: Model, method: linear}, {label: Test, method: t_test}]
    """
    notes = [cell.notes for cell in first_table(plan).body[0].cells]
    assert notes == [("Linear regression, unadjusted.",), (), ()]


def test_departures_give_a_shared_reason_once():
    plan = """
    outcomes: {age: {variable: age, methods: linear}, died: {variable: died, methods: fisher}}
    sensitivity: {never: {outcomes: [age, died], population: pp, when: overall_mean(age) > 99}}
    report: [{id: T, kind: departures}]
    """
    assert texts(document(plan).sections[0].blocks[0].body)[-1][1] == "As above."


def test_a_probability_from_random_draws_is_never_written_as_certain():
    plan = """
    methods: {bayes: {use: bayes_linear, below: 9999}}
    outcomes: {age: {variable: age, methods: bayes}}
    report: [{id: T, kind: effects, outcomes: [age], estimates: [{statistic: probability_below}]}]
    """
    assert body(plan)[0][-1] == ">99.9%"


def test_a_switch_with_a_label_is_footnoted_in_words_with_its_numbers():
    plan = """
    methods: {m: {use: t_test, switch: [{when: this.n < 20, when_label: the trial is small, use: mann_whitney}]}}
    outcomes: {age: {variable: age, methods: m}}
    report: [{id: T, kind: effects, outcomes: [age]}]
    """
    assert "if the trial is small, which was so (n 8)." in footnotes(first_table(plan))
    assert "which was not so (n 8)." in footnotes(first_table(plan.replace("< 20", "< 5")))
