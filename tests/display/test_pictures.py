from xml.etree import ElementTree

import matplotlib
import pytest

from exactcheck import api
from exactcheck.display import pictures
from exactcheck.display.market_picture import who_trades
from exactcheck.trade.arithmetic import HALF, ONE


def words(svg):
    return " ".join(" ".join(ElementTree.fromstring(svg).itertext()).split())


@pytest.mark.parametrize(
    "draw",
    [
        lambda: pictures.staircases(api.run(1, "2")),
        lambda: pictures.frontier_with_markets([("market", ONE, HALF)]),
        lambda: pictures.D_against_K([(ONE, HALF), (HALF, -HALF)]),
        lambda: who_trades(api.solve({0: 1}, {1: 1})),
    ],
)
def test_a_users_settings_change_no_picture(draw):
    with matplotlib.rc_context({"text.usetex": True, "axes.facecolor": "#123456", "svg.fonttype": "path"}):
        svg = draw()
    assert "#123456" not in svg
    assert "</text>" in svg


@pytest.mark.parametrize(
    ("ratios", "reason"),
    [
        ("2,1/20", "with a larger y"),
        ("3,1,1/3", "at a later ratio"),
        ("1/10,1", "not dominated"),
    ],
)
def test_the_staircase_says_how_the_outputs_compare(ratios, reason):
    assert reason in words(pictures.staircases(api.run(1, ratios)))
