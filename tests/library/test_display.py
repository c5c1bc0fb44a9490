"""Tables and plots."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose

import survlib as sl
from survlib.course import format_number, show_problem, show_table

KM = sl.kaplan_meier([2, 5, 5, 9, 16], [1, 1, 0, 1, 1])


@pytest.mark.parametrize(
    "value, spec, text",
    [
        (-0.00001, ".3f", "0,000"),
        (-1.5, ".1f", "−1,5"),
        (2020, ".10g", "2020"),
        (1234567, ".10g", "1\u202f234\u202f567"),
        (0.583, ".1%", "58,3\xa0%"),
        (0.00012, ".1e", "1,2\u202f×\u202f10⁻⁴"),
        (0.5, "+.2f", "+0,50"),
        (-20000.5, "+.1f", "−20\u202f000,5"),
    ],
)
def test_french_numbers(value, spec, text):
    assert format_number(value, spec) == text


def test_long_results_are_abridged_but_their_frame_is_whole():
    km = sl.kaplan_meier(np.arange(500), np.ones(500))
    assert len(repr(km).splitlines()) < 20
    assert "extrait de 500 lignes" in km._repr_html_()
    assert km.to_frame().shape == (500, 8)


def test_text_in_a_table_stays_text():
    html = show_table({"<b>": ["<script>"]}, title="<i>")._repr_html_()
    assert not any(tag in html for tag in ("<b>", "<script>", "<i>"))


def test_an_example_that_no_longer_fails_is_noticed():
    with pytest.raises(sl.DataError, match="devait"), show_problem():
        KM(2)


def test_steps_marks_and_interval():
    ax = KM.plot()
    steps, marks = ax.lines
    assert steps.get_drawstyle() == "steps-post"
    assert_allclose(steps.get_xydata(), [[0, 1], [2, 0.8], [5, 0.6], [9, 0.3], [16, 0]])
    assert_allclose(marks.get_xydata(), [[5, 0.6]])
    (area,) = ax.collections[0].get_paths()
    assert area.contains_point((15, 0.7))
    assert not area.contains_point((15, 0.73))
    ax.figure.canvas.draw()
    assert "0,4" in [label.get_text() for label in ax.get_yticklabels()]


def test_numbers_at_risk_sit_under_the_ticks():
    _, ax = plt.subplots()
    ax.set_xticks([0, 5, 10])
    assert KM.plot(ax=ax, at_risk=True) is ax
    assert [(text.xy[0], text.get_text()) for text in ax.texts[1:]] == [
        (0, "5"),
        (5, "4"),
        (10, "1"),
    ]


def test_groups_differ_by_dash_and_their_names_stay_text():
    ax = sl.plot_curves({r"$\oops$": KM, "_hidden": KM}, censoring=False)
    ax.figure.canvas.draw()
    assert len(ax.get_legend().get_texts()) == 2
    assert len({line.get_linestyle() for line in ax.lines}) == 2


def test_cumulative_hazard_plot():
    ax = sl.nelson_aalen([1, 2], [1, 1]).plot()
    assert_allclose(ax.lines[0].get_ydata(), [0, 0.5, 1.5])


def test_a_tiny_pvalue_is_an_inequality():
    test = sl.logrank([1, 2], [1, 1], ["a", "b"], weights=[5000, 5000])
    assert repr(test).endswith("< 1\u202f×\u202f10⁻¹⁵")


def test_only_survival_curves_are_plotted_as_such():
    for curve in (sl.nelson_aalen([1, 2], [1, 0]), sl.life_table([1, 2], [1, 0], [0, 3]), 0.5):
        with pytest.raises(sl.DataError, match="kaplan_meier"):
            sl.plot_curves({"a": curve})
