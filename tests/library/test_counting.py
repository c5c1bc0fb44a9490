"""The fast counting behind the risk table agrees with its definition."""

import numpy as np
import pytest

import survlib as sl
from survlib.core.validation import label_column


@pytest.mark.parametrize("weighted", [False, True])
def test_times_of_every_magnitude(weighted):
    rng = np.random.default_rng(6)
    values = [-0.0, 0.0, 5e-324, 1e-300, 0.1, 1, 1.5, 2, 2 + 1e-8, 1e15, 1e300]
    # Strided columns, as the rows of a table give them.
    time, event = rng.choice(values, 600)[::2], (rng.random(600) < 0.5)[::2]
    table = sl.risk_table(time, event, weights=np.ones(300) if weighted else None)
    assert table.time.tolist() == values[1:]
    for t, n, d, w in table.to_frame().to_numpy():
        assert (n, d, w) == (sum(time >= t), sum(event[time == t]), sum(~event[time == t]))


@pytest.mark.parametrize(
    "labels",
    [[3, 0, 3, 1], [True, False, True], [-1, 1, 1], [10**12, 0], np.array([2, 0, 2], np.uint64)],
)
def test_integer_labels(labels):
    distinct, rank = label_column(labels, "group")
    expected = np.asarray(labels).tolist()
    assert repr(distinct) == repr(sorted(set(expected)))
    assert [distinct[j] for j in rank] == expected
