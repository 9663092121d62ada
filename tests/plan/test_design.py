import pytest

from tests.support.two_arms import faults

RISKS = "proportions: {control: 0.2, treated: 0.1}"
POCOCK = "boundary: pocock, looks: [100, 200]"


@pytest.mark.parametrize(
    ("design", "says"),
    [
        (f"calculations: {{c: {{{RISKS}}}}}", "either 'power'"),
        ("calculations: {c: {power: 0.8}}", "exactly one of"),
        ("calculations: {c: {proportions: {control: 0.2, treated: 0.2}, power: 0.8}}", "no effect to detect"),
        ("calculations: {c: {hazards: {ratio: 0.7}, recruited: 100}}", "needs 'control'"),
        (f"calculations: {{c: {{{RISKS}, power: 0.8, sequential: true}}}}", "no interim looks"),
        (
            f"calculations: {{c: {{{RISKS}, power: 0.8, alpha: 0.01, sequential: true}}}}, monitoring: {{{POCOCK}}}",
            "alpha: 0.05",
        ),
        (
            "calculations: {c: {means: {difference: 1, sd: 2}, power: 0.8, reestimate: {variable: y}}}",
            "of type boolean",
        ),
        ("monitoring: {boundary: pocock, looks: [200, 100]}", "must rise"),
        ("monitoring: {boundary: pocock}", "'looks' needs"),
        ("monitoring: {boundary: gamma_spending, looks: [1, 2]}", "go together"),
        ("monitoring: {boundary: pocock, looks: [0.5, 1], outcome: o}", "not as fractions"),
        (f"monitoring: {{{POCOCK}, futility: {{boundary: pocock_spending, power: 0.9}}}}", "sides: 1"),
        (f"monitoring: {{{POCOCK}, outcome: other}}", "no outcome 'other'"),
        (f"monitoring: {{{POCOCK}, outcome: o, method: cox}}", "no method of 'o'"),
        (f"monitoring: {{{POCOCK}, outcome: o, sides: 1, better: lower}}", "no direction"),
        (f"monitoring: {{{POCOCK}, outcome: o, information: effective_sample_size}}", "kaplan_meier"),
    ],
)
def test_a_design_that_makes_no_sense_is_refused(design, says):
    assert says in faults("y: {type: boolean}", "use: chi_square", more=f"design: {{{design}}}")


def test_among_three_arms_the_monitored_comparison_must_be_named():
    design = f"design: {{monitoring: {{{POCOCK}, outcome: o}}}}"
    assert "T, U" in faults("y: {type: boolean}", "use: exact_logistic", arms="[C, T, U]", more=design)
