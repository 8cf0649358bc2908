"""Reads a page as a person would."""

import re
from collections import defaultdict
from html.parser import HTMLParser


class Page(HTMLParser):
    """`text` is all that a reader sees, and `drawn` the labels in the figures."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.drawn, self._parts, self._open = set(), defaultdict(list), [], [], None
        self.feed(html)
        self.text = " ".join("".join(self._parts).split())

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self._open = tag
        self._parts.append(" " * (tag in ("td", "th", "br", "text")))
        for name, value in attrs:
            self.attributes[name].append(value)

    def handle_endtag(self, tag):
        self._open = None

    def handle_data(self, data):
        if self._open == "text":
            self.drawn.append(data)
        if self._open != "style":
            self._parts.append(data)


def assert_self_contained(html):
    page = Page(html)
    ids = page.attributes["id"]
    assert len(ids) == len(set(ids))
    targets = [*page.attributes["href"], *page.attributes["xlink:href"], *re.findall(r"url\((.*?)\)", html)]
    assert set(targets) <= {f"#{name}" for name in ids}
    assert not page.tags & {"script", "link", "img", "image", "iframe", "object"}
    assert "://" not in html and "@import" not in html
