"""What IPython makes of each object."""

import html.parser
import re
from xml.etree import ElementTree

import pytest
from IPython.core.formatters import DisplayFormatter

import autoc

MARKUP = "<script>&</style></h1></main>"
GRAMMAR = autoc.Grammar.read(f'grammar "{MARKUP}" {{ S -> S S | "{MARKUP}" }}')


def shown(value):
    return DisplayFormatter().format(value)[0]


class Page(html.parser.HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags = []
        self.text = ""
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)

    def handle_data(self, data):
        self.text += data


@pytest.mark.parametrize("value", [GRAMMAR, GRAMMAR.transform("cfg-to-pda"), GRAMMAR.parse([MARKUP])], ids=type)
def test_items_and_trees_are_pictures(value):
    bundle = shown(value)
    assert bundle["text/plain"] == str(value)
    assert MARKUP[:9] in "".join(ElementTree.fromstring(bundle["image/svg+xml"]).itertext())


@pytest.mark.parametrize(
    "make",
    [GRAMMAR.analyze, GRAMMAR.table, lambda: GRAMMAR.explain("gnf"), lambda: autoc.grade(GRAMMAR, {MARKUP: "S -> a"})],
)
def test_reports_are_fragments_that_keep_to_themselves(make):
    fragment = shown(make())["text/html"]
    page = Page(fragment)
    assert "table" in page.tags
    assert not {"script", "html", "body"} & set(page.tags)
    assert MARKUP in page.text
    style = re.fullmatch(r"(?s)<style>(?:\.autoc-result)+ \{(.*)\}</style>\n<div.*</div>", fragment)[1]
    assert not re.search(r":root|\bbody\b", style)


def test_what_is_too_large_to_draw_is_text():
    large = autoc.read("\n".join(f"A{n} -> a A{n + 1}" for n in range(2000)) + "\nA2000 -> a")
    bundle = shown(large)
    assert set(bundle) == {"text/plain"}
    assert len(bundle["text/plain"]) < len(str(large))
