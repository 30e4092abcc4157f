"""The answer to each recipe of docs/pages.md, counted from the visits of a `Browser`."""

import math
import re
import statistics
from collections import Counter, defaultdict
from urllib.parse import urlsplit

import tinycss2

from page_browser import url_of, walk


def adoption(browser, keys_of):
    """A row for each key that `keys_of` gives for a visit, with its pages and their share."""
    pages = Counter(key for visit in browser.visits for key in set(keys_of(visit)))
    return [(key, count, count / len(browser.visits)) for key, count in pages.items()]


def adoption_in_sheets(browser, keys_of):
    return adoption(browser, lambda visit: [key for it in visit.sheets for key in keys_of(it.css)])


def pages_with(browser, test):
    count = sum(any(test(it.css) for it in visit.sheets) for visit in browser.visits)
    return [(count, count / len(browser.visits))]


def percentiles(names, rows):
    columns = zip(names, map(sorted, zip(*rows, strict=True)), strict=False)
    return [
        (name, *(amounts[math.ceil(len(amounts) * tenths / 10) - 1] for tenths in (1, 5, 9, 10)))
        for name, amounts in columns
    ]


def dead_links(browser):
    found = defaultdict(list)
    for number, visit in enumerate(browser.visits):
        for route in (it for it in visit.routes if not it.css and not it.disabled):
            found[route.record and route.record.status].append((route.url, number))
    return [(key, *map(len, map(set, zip(*it, strict=True)))) for key, it in found.items()]


def totals(visit):
    external = [it.record.size or 0 for it in visit.sheets if it.url]
    return len(external), sum(it.via == "style" for it in visit.sheets), sum(external)


def properties(css):
    return [it.name if it.name.startswith("--") else it.lower_name for it in css.declarations]


def functions(css):
    for token in (it for declaration in css.declarations for it in walk(declaration.value)):
        if token.type in ("function", "url"):
            yield token.lower_name if token.type == "function" else "url"


def media_preludes(css):
    return [it.prelude for it in css.at_rules if it.lower_at_keyword == "media"]


def media_features(css):
    for prelude in media_preludes(css):
        for block in (it for it in walk(prelude) if it.type == "() block"):
            names = [it.lower_value for it in block.content if it.type == "ident"]
            if names and not any(it.type == "() block" for it in block.content):
                yield names[0]


def ways_to_print(visit):
    lists = [(it.via, media) for it in visit.routes if not it.disabled for media in it.media]
    for sheet in visit.sheets:
        lists += [("@media", tinycss2.serialize(it)) for it in media_preludes(sheet.css)]
    for via, media in lists:
        words = [word for word in media.lower().split() if word != "only"]
        if words[:1] == ["print"] and "," not in media:
            yield via


def hrefs(declaration):
    for token in walk(declaration.value):
        if token.type == "function" and token.lower_name.endswith("image-set"):
            yield from (it.value for it in token.arguments if it.type == "string")
        elif href := url_of(token):
            yield href


def images(browser, visit):
    found = set()
    for sheet in visit.sheets:
        referrer, base = (sheet.record, sheet.url) if sheet.url else (visit.record, sheet.base)
        for declaration in (it for it in sheet.css.declarations if it.lower_name != "src"):
            found |= {browser.fetch(referrer, base, href)[1] for href in hrefs(declaration)}
    loaded = (it for it in found if it and it.is_ok and (it.type or "").startswith("image/"))
    return list({it.url: it for it in loaded}.values())


def image_formats(browser):
    found = defaultdict(list)
    for number, visit in enumerate(browser.visits):
        for image in images(browser, visit):
            found[image.type].append((number, image.size))
    return [(key, len(it), len(dict(it)), sum(size for _, size in it)) for key, it in found.items()]


def image_weights(browser):
    sizes = ([it.size for it in images(browser, visit)] for visit in browser.visits)
    return percentiles(["images", "transferred"], [(len(it), sum(it)) for it in sizes if it])


def shared_sheets(browser):
    found = defaultdict(list)
    for number, visit in enumerate(browser.visits):
        for sheet in (it for it in visit.sheets if it.url and it.css.content):
            found[sheet.css.content].append((sheet.url, urlsplit(visit.record.url).netloc, number))
    for content, uses in found.items():
        urls, sites, pages = map(set, zip(*uses, strict=True))
        if len(sites) > 1:
            yield min(urls), len(content), len(sites), len(pages)


def has_source_map(css):
    return any(re.match(r"[#@]\s*sourceMappingURL=\S", comment) for comment in css.comments)


def trend(browser):
    months = defaultdict(list)
    for visit in browser.visits:
        months[visit.record.date and visit.record.date[:7]].append(visit)
    for month, visits in months.items():
        floating = sum(any("float" in properties(s.css) for s in it.sheets) for it in visits)
        median = statistics.median(totals(it)[2] for it in visits)
        yield month, len(visits), median, floating / len(visits)


COUNTS = {
    "Links that lead to no sheet": dead_links,
    "Sheets and bytes of each page": lambda browser: [
        (it.record.url, it.record.date, *totals(it)) for it in browser.visits
    ],
    "Percentiles of sheets and bytes": lambda browser: percentiles(
        ["external", "inline", "transferred"], map(totals, browser.visits)
    ),
    "Adoption of properties": lambda browser: adoption_in_sheets(browser, properties),
    "Adoption of functions": lambda browser: adoption_in_sheets(browser, functions),
    "Adoption of media features": lambda browser: adoption_in_sheets(browser, media_features),
    "Adoption of custom properties": lambda browser: pages_with(
        browser, lambda css: any(name.startswith("--") for name in properties(css))
    ),
    "Print stylesheets": lambda browser: adoption(browser, ways_to_print),
    "Formats of images": image_formats,
    "Weight of images on a page": image_weights,
    "Sheets shared between sites": shared_sheets,
    "Source maps": lambda browser: pages_with(browser, has_source_map),
    "Trend by month": trend,
}
