from trialsap.core.ticks import multiples, round_step, time_step


def test_a_step_is_one_two_or_five_times_a_power_of_ten():
    assert [round_step(span, 5) for span in (5, 6, 11, 26, 0.4)] == [1, 2, 5, 10, 0.1]


def test_a_time_axis_ends_on_a_tick_where_it_can():
    assert [time_step(span) for span in (28, 24, 90, 97.3)] == [7, 6, 15, 20]


def test_multiples_have_no_binary_error():
    assert multiples(0.1, 0.05, 0.3) == [0.1, 0.2, 0.3]
