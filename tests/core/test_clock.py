from datetime import datetime
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from trialsap.core.clock import from_local, to_local


def seconds(*texts):
    return np.array(texts, dtype="datetime64[s]").astype(float)


def test_a_skipped_time_is_missing_and_a_repeated_one_is_the_first():
    stored, skipped, repeated = from_local(seconds("2021-03-28T01:30", "2021-10-31T01:30"), "Europe/London")
    assert np.isnan(stored[0])
    assert stored[1] == seconds("2021-10-31T00:30")[0]
    assert (skipped.tolist(), repeated.tolist()) == ([True, False], [False, True])


def test_a_missing_time_is_neither_skipped_nor_repeated():
    stored, skipped, repeated = from_local(np.array([np.nan]), "Europe/London")
    assert np.isnan(stored[0]) and not skipped[0] and not repeated[0]


@pytest.mark.parametrize("zone", ["America/New_York", "Australia/Lord_Howe", "Asia/Kathmandu", "Pacific/Apia"])
def test_the_clock_agrees_with_the_standard_library_through_a_year(zone):
    stored = np.arange(*seconds("2011-03-01", "2012-01-05"), 1500)
    local = [datetime.fromtimestamp(second, ZoneInfo(zone)) for second in stored]
    clock = seconds(*(time.replace(tzinfo=None).isoformat() for time in local))
    assert np.array_equal(to_local(stored, zone), clock)
    assert from_local(clock, zone)[0].tolist() == [time.replace(fold=0).timestamp() for time in local]
