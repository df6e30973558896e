"""The command that draws a path after each stage."""

from lxml import etree
from support import command


def titles(*args):
    done = command(*args, script=["-m", "tools.pictures.clean_up"])
    return [e.text for e in etree.fromstring(done.stdout).iter("{*}text")]


def test_a_worn_path_is_drawn_after_all_eight_stages():
    assert [title[0] for title in titles()] == list("12345678")


def test_a_finished_path_skips_them_until_strength_overrules_that():
    d = "M0 0H90V40L60 70H0Z"
    assert [title[0] for title in titles(d)] == ["1", "8"]
    assert len(titles(d, "2")) == 8
