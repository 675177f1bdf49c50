"""The examples in the manual and the docstrings."""

import doctest
import inspect
import re

from support import ROOT

import autoc

MANUAL = (ROOT / "docs/python.md").read_text(encoding="utf-8")


def test_each_example_in_the_manual_gives_what_is_shown():
    # A blank line in place of each fence ends an example's output, and keeps the numbers of the lines.
    test = doctest.DocTestParser().get_doctest(re.sub(r"(?m)^```.*", "", MANUAL), {}, "python.md", "python.md", 0)
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE).run(test)
    assert result.failed == 0
    assert result.attempted > 40


def test_the_example_of_the_package():
    result = doctest.testmod(autoc)
    assert result.failed == 0
    assert result.attempted > 0


def test_each_public_name_has_a_docstring():
    for name in autoc.__all__:
        public = getattr(autoc, name)
        assert public.__doc__, name
        for member, value in vars(public).items() if inspect.isclass(public) else ():
            is_own = inspect.isroutine(value) or isinstance(value, property)
            assert member.startswith("_") or not is_own or value.__doc__, f"{name}.{member}"
