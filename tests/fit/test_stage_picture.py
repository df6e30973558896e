"""The manual's picture of the stages shows what its captions say."""

import re

from tools.pictures.stages import stages


def test_the_search_leaves_work_for_the_later_stages():
    searched, proved, pruned = re.findall(r"(\d+) cubics; out of the band: (\w+)", stages())
    assert searched[1] != "none" == proved[1] == pruned[1]
    assert int(pruned[0]) < int(proved[0])
