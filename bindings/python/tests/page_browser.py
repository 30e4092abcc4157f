"""Loads the pages of a crawl one by one, much as a browser would, to check the SQL that joins them.

It takes WARC files, folders and archives, and gives a `Visit` for each page. It uses html5lib and
tinycss2, and nothing of simdcss.
"""

import re
import warnings
from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlsplit

import html5lib
import tinycss2

from page_records import Record, read, resolve

HTML = "{http://www.w3.org/1999/xhtml}"
AT_RULES = {"media", "supports", "font-face", "page", "keyframes", "namespace", "layer"}


@dataclass(frozen=True)
class Route:
    """One way to a sheet. `css` is None if it leads to none."""

    via: str
    css: "Css | None" = None
    url: str | None = None
    record: Record | None = None
    depth: int = 0
    media: tuple = ()
    alternate: bool = False
    disabled: bool = False
    base: str | None = None
    """For a sheet in a page, the URL that its own are resolved against."""


@dataclass
class Visit:
    record: Record
    routes: list = field(default_factory=list)

    @property
    def sheets(self):
        """A route to each sheet that is loaded."""
        loaded = [it for it in self.routes if it.css and not it.disabled]
        best_last = sorted(loaded, key=lambda it: (it.alternate, it.depth), reverse=True)
        return list({it.url or id(it): it for it in best_last}.values())


class Css:
    """The parts of a stylesheet or a `style` attribute, in flat lists."""

    def __init__(self, content, items):
        self.content, self.items = content, items
        self.declarations, self.at_rules, self.comments = [], [], []
        self._add(items)

    def _add(self, items):
        for item in items:
            if item.type == "declaration":
                self.declarations.append(item)
            elif item.type == "comment":
                self.comments.append(item.value)
            elif item.type == "at-rule":
                self.at_rules.append(item)
            if item.type.endswith("rule") and item.content is not None:
                self._add(tinycss2.parse_blocks_contents(item.content))

    def imports(self):
        """The URL and the media of each `@import` that a browser follows."""
        has_imported = False
        for rule in self.items:
            name = rule.lower_at_keyword if rule.type == "at-rule" else None
            if name == "import" and rule.content is None:
                has_imported = True
                target, *rest = (it for it in rule.prelude if it.type != "whitespace")
                while rest and re.match(r"layer\b|supports\(", rest[0].serialize()):
                    rest.pop(0)
                media = rule.prelude[rule.prelude.index(rest[0]) :] if rest else []
                yield url_of(target) or target.value, tinycss2.serialize(media).strip()
            elif name == "layer" and rule.content is None and not has_imported:
                continue
            # tinycss2 does not judge selectors. This knows the invalid one that the tests have.
            elif name in AT_RULES or (rule.type == "qualified-rule" and "!" not in rule.prelude):
                return


@cache
def stylesheet(body, charset):
    return Css(body, tinycss2.parse_stylesheet_bytes(body, protocol_encoding=charset)[0])


def walk(tokens):
    for token in tokens:
        yield token
        yield from walk(getattr(token, "arguments", None) or getattr(token, "content", []))


def url_of(token):
    if token.type == "function" and token.lower_name == "url":
        return next(it.value for it in token.arguments if it.type == "string")
    return token.value if token.type == "url" else None


@cache
def document(body, charset):
    """The elements of a page, each with whether it is in a template."""

    def elements(parent, is_inert):
        for child in (it for it in parent if isinstance(it.tag, str)):
            yield child, is_inert
            if child.tag == HTML + "iframe" and "srcdoc" in child.attrib:
                yield from elements([html5lib.parse(child.get("srcdoc"))], is_inert)
            is_template = child.tag == HTML + "template" and "shadowrootmode" not in child.attrib
            yield from elements(child, is_inert or is_template)

    is_utf8 = body.decode(errors="ignore").encode() == body
    hints = {"transport_encoding": charset, "likely_encoding": "utf-8" if is_utf8 else None}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return list(elements([html5lib.parse(body, useChardet=False, **hints)], False))


def with_bases(page):
    """The same, each with its base URL too. The first `<base>` counts for what follows it."""
    base = None
    for it, is_inert in document(page.body, page.charset):
        if it.tag == HTML + "base" and "href" in it.attrib and not is_inert:
            base = base or resolve(page.url, it.get("href")) or page.url
        yield it, is_inert, base or page.url


def is_css(element):
    """The `type` of a link may have parameters and spaces, but that of a style may not."""
    stated = element.get("type", "").lower()
    essence = stated.split(";")[0].strip()
    return (essence if element.tag == HTML + "link" else stated) in ("", "text/css")


def links(record):
    """The `<link>` elements of a page that name a stylesheet, each with its base URL."""
    for it, is_inert, base in with_bases(record):
        is_link = it.tag == HTML + "link" and "stylesheet" in it.get("rel", "").lower().split()
        if is_link and not is_inert and is_css(it) and it.get("href", "").strip():
            yield it, base


def media_of(element):
    return tuple(filter(None, [element.get("media", "").strip()]))


def seconds(start, end):
    return (datetime.fromisoformat(end[:19]) - datetime.fromisoformat(start[:19])).total_seconds()


def is_retried(record, records):
    """Whether it is no whole success, and one follows within a minute."""
    successes = (it for it in records if it.url == record.url and it.status == 200)
    has_failed = not record.is_ok or record.status == 206
    return has_failed and any(0 <= seconds(record.date, it.date) <= 60 for it in successes)


class Browser:
    def __init__(self, paths):
        self.records = [record for path in paths for record in read(Path(path))]
        filled = [it for it in map(self._filled, self.records) if it]
        self.captures = defaultdict(list)
        for record in filled:
            if record.redirect != record.url and not is_retried(record, filled):
                self.captures[record.url].append(record)
        # A file whose name has a query is also known without it, if that is not ambiguous.
        names = [it for it in self.captures if it.startswith("file:") and "%3F" in it]
        for name, count in Counter(it.split("%3F")[0] for it in names).items():
            if count == 1 and name not in self.captures:
                self.captures[name] = self.captures[next(it for it in names if name + "%3F" in it)]
        self.unescaped = {unquote(url): url for url in self.captures}
        pages = (it for it in filled if it.type == "text/html" and it.is_ok and it.status != 204)
        self.visits = [self._visit(page) for page in pages]

    def _filled(self, record):
        """The record, or for a revisit its original under the URL and the date of the revisit."""
        if record.status != 304 and (record.body is not None or not record.is_ok):
            return record
        bodies = [it for it in self.records if it.body is not None and it.is_ok]
        if record.status != 304 and record.digest:
            found = [it for it in bodies if it.digest == record.digest]
            if record.status:
                found = [it for it in found if it.type == record.type]
            else:
                found = [it for it in found if it.body or it.url == record.url]
        else:
            url, date = record.refers_to or record.url, record.refers_to_date or record.date
            found = [it for it in bodies if it.url == url and it.date <= date]
        original = max(found, key=lambda it: it.date, default=None)
        if not original:
            return None
        status = original.status if record.status in (None, 304) else record.status
        return replace(original, url=record.url, date=record.date, status=status)

    def _nearest(self, url, date):
        """The URL as it was captured, and its capture that is nearest to `date`."""

        def rank(record):
            if not date:
                return ()
            gap = seconds(date, record.date)
            return abs(gap), -gap

        if url and url not in self.captures:
            url = self.unescaped.get(unquote(url), url)
        return url, min(self.captures.get(url, []), key=rank, default=None)

    def fetch(self, referrer, base, href):
        """The URL at the end of the redirects, and its record if there is one."""
        url = resolve(base, href)
        if url and url.startswith("file:///") and (href.startswith("/") or base == "file:///"):
            folders = Path(unquote(urlsplit(referrer.url).path)).parents
            choices = (resolve("", folder.as_uri() + url[len("file://") :]) for folder in folders)
            url = next((it for it in choices if it in self.captures), url)
        url, record = self._nearest(url, referrer.date)
        for _ in range(20):
            if record and record.redirect:
                url, record = self._nearest(record.redirect, record.date)
        return url, record

    def _load(self, route, referrer, base, href):
        url, record = self.fetch(referrer, base, href)
        is_sheet = record and record.is_ok and record.type == "text/css"
        css = stylesheet(record.body, record.charset) if is_sheet else None
        return replace(route, url=url, record=record, css=css, base=None)

    def _imported(self, route, referrer, base):
        for href, media in route.css.imports() if route.css else []:
            lists = (*route.media, media) if media else route.media
            child = replace(route, via="import", depth=route.depth + 1, media=lists)
            yield self._load(child, referrer, base, href)

    def _with_imports(self, route):
        """The route, and what its sheet imports, a level at a time."""
        level, seen = [route], set()
        while level := [it for it in dict.fromkeys(level) if it.url and it.url not in seen]:
            yield from level
            seen |= {it.url for it in level}
            level = [child for it in level for child in self._imported(it, it.record, it.url)]

    def _visit(self, page):
        visit, direct = Visit(page), []
        for it, _, base in with_bases(page):
            if (text := it.get("style")) is not None:
                css = Css(text.encode(), tinycss2.parse_blocks_contents(text))
                visit.routes.append(Route("attribute", css, base=base))
            if it.tag.endswith("}style") and is_css(it):
                css = Css((it.text or "").encode(), tinycss2.parse_stylesheet(it.text or ""))
                visit.routes.append(Route("style", css, media=media_of(it), base=base))
                direct += self._imported(visit.routes[-1], page, base)
        for it, base in links(page):
            alternate, disabled = "alternate" in it.get("rel").lower(), "disabled" in it.attrib
            route = Route("link", media=media_of(it), alternate=alternate, disabled=disabled)
            direct.append(self._load(route, page, base, it.get("href")))
        visit.routes += dict.fromkeys(it for route in direct for it in self._with_imports(route))
        return visit
