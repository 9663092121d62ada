import pytest

from trialsap.core.wording import in_sentence


@pytest.mark.parametrize(
    ("label", "inside"),
    [
        ("Age", "age"),
        ("On-scene pulse", "on-scene pulse"),
        ("GCS", "GCS"),
        ("D-dimer", "D-dimer"),
        ("Mann-Whitney",) * 2,
    ],
)
def test_only_a_plain_first_word_loses_its_capital_inside_a_sentence(label, inside):
    assert in_sentence(label) == inside
