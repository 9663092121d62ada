from tests.support.reporting import body, document, first_table, footnotes, shell, texts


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
    sensitivity:
      never: {outcomes: [age, died], population: pp, when: overall_mean(age) > 99}
      nor_this: {outcomes: [age], adjust: [site], when: overall_mean(age) > 99}
    report: [{id: T, kind: departures}]
    """
    _, first, second = texts(document(plan).sections[0].blocks[0].body)
    assert (first[0], second) == ("Never: Age (years); Death", ["Nor this: Age (years)", "As above."])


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


def test_departures_join_the_methods_that_share_a_reason_and_name_them_in_words():
    plan = """
    methods:
      crude: {use: linear, switch: [{when: this.n < 20, use: mann_whitney}]}
      by_site: {like: crude, adjust: [site]}
    outcomes: {age: {variable: age, methods: [crude, by_site]}}
    sensitivity: {plain: {label: Plain, outcomes: [age], adjust: []}}
    report: [{id: T, kind: departures}]
    """
    assert [row[0] for row in texts(document(plan).sections[0].blocks[0].body)][1:] == [
        "Age (years), mean difference (unadjusted and adjusted)",
        "Age (years), plain, mean difference",
    ]


def test_a_coefficient_has_its_wald_statistic():
    # Ages 20 to 50 against 40 to 70: t = -20 / sqrt(500 / 3 / 2). Deaths 1/4 against 2/4: z = log(1/3) / sqrt(7/3).
    plan = """
    outcomes: {age: {variable: age, methods: linear}, died: {variable: died, methods: logistic}}
    report: [{id: T, kind: coefficients, outcome: age, show: [wald]}]
    """
    for outcome, heading, value in (("age", "t", "−2.19"), ("died", "z", "−0.72")):
        table = first_table(plan.replace("outcome: age", f"outcome: {outcome}"))
        assert (texts(table.header)[0][-1], texts(table.body)[0][-1]) == (heading, value)


def test_the_condition_of_an_imputation_is_given_by_its_label():
    plan = """
    outcomes: {age: {variable: age, methods: linear}}
    sensitivity: {filled: {outcomes: [age], impute: {variables: [fall], where: not stab, m: 2}}}
    report: [{id: T, kind: effects, analysis: filled, outcomes: [age]}]
    """
    assert "where 'Stabbing' is No" in footnotes(shell(plan).sections[0].blocks[0])


def test_panels_that_lack_the_same_participants_say_so_once():
    plan = "report: [{id: F, kind: bar_chart, variable: [fall, stab]}]"
    notes = " ".join(document(plan).sections[0].blocks[0].notes)
    assert notes.count("Not shown") == notes.count("Not shown in each panel: 1 participant") == 1


def test_an_imputation_that_was_not_run_is_not_described():
    plan = """
    outcomes: {age: {variable: age, methods: linear}}
    sensitivity: {filled: {outcomes: [age], when: overall_mean(age) > 99, impute: {variables: [age], m: 2}}}
    report:
      - {id: A, kind: imputed_values, analysis: filled}
      - id: B
        kind: grid
        result: {outcome: age, analysis: filled}
        columns: [{heading: FMI, statistic: missing_information}]
        rows: [{label: Age, term: mean_difference}]
    """
    (said,), (grid,) = (section.blocks for section in document(plan).sections[:2])
    assert said.text.startswith("Not run")
    assert (texts(grid.body), footnotes(grid)) == ([["Age", "Not run"]], said.text)
