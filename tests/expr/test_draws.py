import numpy as np
import pytest

from tests.support.deriving import derive, fault, notes, prepare, table
from trialsap.derive import evaluate

N = 20_000


@pytest.fixture(scope="module")
def many():
    return prepare({}, participants=N)


@pytest.mark.parametrize(
    ("text", "mean", "variance"),
    [
        ("uniform(2, 8)", 5, 3),
        ("uniform_integer(1, 6)", 3.5, 35 / 12),
        ("normal(10, 2)", 10, 4),
        ("log(lognormal(1, 0.5))", 1, 0.25),
        ("bernoulli(0.2)", 0.2, 0.16),
        ("binomial(10, 0.3)", 3, 2.1),
        ("poisson(4)", 4, 4),
        ("exponential(3)", 3, 9),
        ("weibull(2, 3)", 1.5 * np.sqrt(np.pi), 9 * (1 - np.pi / 4)),
        ("gamma(2, 3)", 6, 18),
        ("beta(2, 3)", 0.4, 0.04),
        ('choice(["a", "b", "c"], [1, 0, 3]) == "c"', 0.75, 0.1875),
        ("choice([0, 2])", 1, 1),
        ("normal() - normal()", 0, 2),
    ],
)
def test_a_draw_has_the_mean_and_variance_of_its_distribution(many, text, mean, variance):
    values = evaluate(*many, text).values
    assert values.mean() == pytest.approx(mean, abs=4 * np.sqrt(variance / N))
    assert values.var() == pytest.approx(variance, rel=0.08)


def test_draws_follow_the_seed_and_the_name_and_nothing_else():
    first = derive("uniform()", participants=3)
    assert prepare({"a": "uniform()", "y": "uniform()"}, participants=3)[1].column("y").values.tolist() == first
    assert derive("uniform()", name="z", participants=3) != first
    assert derive("uniform()", {"trial": {"name": "Test", "seed": 1}}, participants=3) != first


def test_a_tables_variable_draws_for_each_row():
    assert len(set(derive("uniform()", name="t.y", t=table(x=[1, 1, 1])))) == 3


def test_by_draws_once_for_each_group():
    a, b, again, nowhere = derive("normal(by=site)", site=["a", "b", "a", None])
    assert a == again != b
    assert nowhere is None


def test_impossible_parameters_give_missing_and_a_note():
    assert derive("bernoulli(p)", p=[0, 1, 2, None]) == [False, True, None, None]
    assert notes("bernoulli(p)", p=[0, 1, 2, None])[0].startswith("For 1 participant, a random draw had impossible")


def test_a_random_share_is_exact_and_only_of_those_who_qualify():
    picked = derive("random_share(0.25, where=x > 0)", x=[1] * 10 + [0, None] * 5)
    assert sum(picked[:10]) == 3
    assert picked[10:] == [False] * 10


def test_a_random_share_is_taken_within_each_group():
    picked = derive("random_share(0.5, by=arm)", participants=40)
    assert (sum(picked[::2]), sum(picked[1::2])) == (10, 10)


def test_a_share_written_as_a_percentage_is_refused():
    assert "0.02" in fault("random_share(2)")
