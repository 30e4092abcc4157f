"""Writes a crawl and a folder with a page for each hard case of the join, and says what each loads.

A route is written as the text of its sheet's first comment, or as its status if it has no sheet,
and then its media.
"""

import gzip
import shutil
from io import BytesIO

from warcio.statusandheaders import StatusAndHeaders
from warcio.warcwriter import WARCWriter

JANUARY, MARCH, JUNE = "2024-01-10T00:00:00Z", "2024-03-10T00:00:00Z", "2024-06-10T00:00:00Z"
SITE = "https://a.example/"
LONG = "/*long*/" + "".join(f".c{n} {{ float: left }}" for n in range(50))

ROUTES = {
    "no-css": [],
    "inline": ["attribute", "style screen", "plain screen; (color)"],
    "twice": ["plain", "plain print"],
    "spellings": ["spelled"],
    "escaped": ["fonts", "after redirect"],
    "base": ["plain", "deep"],
    "alternate": ["alternate", "plain", "disabled"],
    "not-links": ["plain"],
    "redirects": ["moved", "beside"],
    "redirect-loops": ["302", "301"],
    "cookies": ["after cookie", "after bounce"],
    "retries": ["same second", "whole", "503"],
    "one-second": [],
    "errors": ["404", "200", "None", "None"],
    "chain": ["one screen", "two screen; (color)", "three screen; (color); (hover)"],
    "cycle": ["entry", "ping", "pong"],
    "diamond": ["top", "left", "right", "bottom print", "bottom screen"],
    "clique": [f"member {n}" for n in range(14)],
    "ignored": ["ignoring", "plain", "long"],
    "other-file": ["long"],
    "versions in january": ["old"],
    "versions in march": ["new"],
    "versions in june": ["404"],
    "revisited in january": ["parent", "old child"],
    "revisited in june": ["parent", "new child"],
    "not-modified": ["cached"],
    "bare-revisit": ["bare"],
    "lost-original": ["None"],
    "empty": ["200"],
    "theme": ["theme", "custom a", "root a"],
    "https://b.example/blog/theme": ["theme", "custom b", "root b"],
    "": ["app root"],
    "deep/route": ["app root"],
    "https://b.example/app/route": ["app root b"],
    "near/": ["near", "style", "near import"],
    "https://b.example/far/near/": ["far", "style", "far import"],
    "up/down/": ["up"],
    "near/down/": ["beside near"],
    "up/and/again": ["up"],
    "up/again": ["top a"],
    "fixed": ["plain", "deep"],
    "https://b.example/blog/fixed": ["plain", "deep"],
    "blank": [],
    "https://b.example/features": ["features", "long screen, print"],
}
DEEP_PAGE = "d/" * 110 + "index.html"
FILE_ROUTES = {
    "index.html": ["site", "imported print", "root", "spaced", "None"],
    "blog/post.html": ["site", "imported print", "root"],
    "inner/index.html": ["inner root", "None"],
    "app.html": ["root"],
    "mirror.html": ["only version", "None"],
    DEEP_PAGE: ["None"],
}


def link(href, attributes=""):
    return f'<link rel=stylesheet href="{href}" {attributes}>'


class Crawl:
    """One WARC file. A URL is relative to `SITE`."""

    def __init__(self, stream):
        self.writer = WARCWriter(stream)

    def add(self, url, body, content_type, date=JANUARY, status=200, headers=()):
        """Adds a response, and gives its URL, its date and its payload digest."""
        url, body = url if "://" in url else SITE + url, body.encode()
        body = gzip.compress(body, mtime=0) if ("Content-Encoding", "gzip") in headers else body
        head = StatusAndHeaders(
            f"{status} S", [("Content-Type", content_type), *headers], "HTTP/1.1"
        )
        record = self.writer.create_warc_record(
            url, "response", BytesIO(body), len(body), "", {"WARC-Date": date}, None, head
        )
        self.writer.write_record(record)
        return url, date, record.rec_headers.get_header("WARC-Payload-Digest")

    def page(self, url, *parts, **rest):
        return self.add(url, "<!doctype html>" + "".join(parts), "text/html", **rest)

    def sheet(self, url, name, css="", **rest):
        return self.add(url, f"/*{name}*/{css}", "text/css", **rest)

    def redirect(self, url, location, status=302, **rest):
        # Its body is a page with a sheet, which must not count.
        self.page(url, link("/plain.css"), status=status, headers=[("Location", location)], **rest)

    def copy(self, kind, url):
        """Adds a page in a record that is no response."""
        body, date = b"<p>text", {"WARC-Date": JANUARY}
        self.writer.write_record(
            self.writer.create_warc_record(url, kind, BytesIO(body), len(body), "text/html", date)
        )

    def revisit(self, url, original, content_type, date=JUNE, status=200, without=()):
        url, (refers_to, then, digest) = url if "://" in url else SITE + url, original
        head = StatusAndHeaders(f"{status} S", [("Content-Type", content_type)], "HTTP/1.1")
        record = self.writer.create_revisit_record(
            url, digest, refers_to, then, head if content_type else None, {"WARC-Date": date}
        )
        for name in without:
            record.rec_headers.remove_header(name)
        self.writer.write_record(record)


def add_links(crawl):
    crawl.sheet("plain.css", "plain", "p { color: red }")
    crawl.page("no-css", "<p>text")
    style = "<style media='\tscreen\n'>/*style*/@import 'plain.css' (color);</style>"
    crawl.page("inline", style, "<p style='/*attribute*/--a: 1; background: url(a.png)'>")
    for_print = link("plain.css", "media='\n print\t'")
    crawl.page("twice", link("plain.css"), link("/plain.css#a", "media='\n'"), for_print)
    crawl.sheet("caf%C3%A9%20b.css?v=1&w=2", "spelled")
    crawl.page("spellings", link(" HTTPS://A.example:443/x/../café b.css?v=1&amp;w=2#top "))
    crawl.page("escaped", link("css?family=A|B&x[]={^`}"), link("100%|.css"))
    crawl.sheet("css?family=A%7CB&x%5B%5D=%7B%5E%60%7D", "fonts")
    crawl.redirect("100%25%7C.css", "to|.css")
    crawl.sheet("to%7C.css", "after redirect")
    crawl.sheet("deep/plain.css", "deep")
    crawl.page("base", link("plain.css"), "<base href=deep/>", link("plain.css"))

    crawl.sheet("alternate.css", "alternate", "@import 'plain.css';")
    crawl.sheet("disabled.css", "disabled", "p { only-disabled: 1 }")
    alternate = "<link rel='Alternate StyleSheet' title=b href=alternate.css>"
    crawl.page("alternate", alternate, link("disabled.css", "disabled"))
    no = link("long.css")
    hidden = f"<!--{no}--><script>'{no}'</script><template>{no}</template><svg>{no}</svg>"
    others = link("long.css", "type=text/less") + "<link rel=preload href=long.css>" + link("")
    crawl.page("not-links", hidden, others, f"<noscript>{link('plain.css')}</noscript>")

    crawl.page("gone", link("plain.css"), status=404)
    crawl.page("beacon", status=204)
    crawl.copy("conversion", SITE + "no-css")
    crawl.copy("resource", "urn:dom:" + SITE + "no-css")
    crawl.sheet("404.css", "error", status=404)
    crawl.add("text.css", "p { top: 0 }", "text/plain")
    crawl.redirect("nowhere.css", "missing-too.css")
    crawl.page("errors", *map(link, ["404.css", "text.css", "missing.css", "nowhere.css"]))


def add_redirects(crawl, other):
    crawl.page("redirects", link("first.css"))
    crawl.redirect("first.css", "second.css#a", 301)
    other.redirect("second.css", "//cdn.example/v2/moved.css", 307)
    crawl.sheet("https://cdn.example/v2/moved.css", "moved", "@import 'beside.css';")
    other.sheet("https://cdn.example/v2/beside.css", "beside")

    crawl.page("redirect-loops", link("into-loop.css"), link("loop-a.css"))
    crawl.redirect("into-loop.css", "loop-a.css")
    crawl.redirect("loop-a.css", "loop-b.css", 301)
    crawl.redirect("loop-b.css", "loop-a.css")

    crawl.page("cookies", link("cookie.css"), link("bounce.css"))
    crawl.redirect("cookie.css", "cookie.css")
    crawl.sheet("cookie.css", "after cookie", date=MARCH)
    crawl.redirect("bounce.css", "set-cookie")
    crawl.redirect("set-cookie", "bounce.css")
    crawl.sheet("bounce.css", "after bounce", date="2024-01-10T00:00:01Z")

    crawl.page("retries", link("retried.css"), link("partial.css"), link("down.css"))
    crawl.sheet("partial.css", "cut", status=206, headers=[("Content-Range", "bytes 5-11/99")])
    crawl.sheet("partial.css", "whole")
    crawl.sheet("down.css", "error", status=503)
    crawl.sheet("down.css", "too late", date="2024-01-10T00:01:01Z")
    crawl.sheet("retried.css", "error", status=503)
    crawl.sheet("retried.css", "same second")


def add_imports(crawl, other):
    crawl.page("chain", link("css/one.css", "media=screen"))
    crawl.sheet("css/one.css", "one", "@import url(two.css) layer(a) supports(top: 0) (color);")
    other.sheet("css/two.css", "two", '@import url("../three.css") (hover);')
    crawl.sheet("three.css", "three")

    crawl.page("cycle", link("entry.css"))
    crawl.sheet("entry.css", "entry", "@import 'entry.css' print; @import 'ping.css';")
    crawl.sheet("ping.css", "ping", "@import 'pong.css';")
    crawl.sheet("pong.css", "pong", "@import 'ping.css' print; @import 'entry.css' print;")

    crawl.page("diamond", link("top.css"))
    crawl.sheet("top.css", "top", "@import 'left.css'; @import 'right.css';")
    crawl.sheet("left.css", "left", "@import 'bottom.css' print;")
    crawl.sheet("right.css", "right", "@import 'bottom.css' screen;")
    crawl.sheet("bottom.css", "bottom")

    # A join that lists every chain would never end here.
    crawl.page("clique", link("m0.css"))
    for n in range(14):
        crawl.sheet(f"m{n}.css", f"member {n}", "".join(f"@import 'm{m}.css';" for m in range(14)))

    crawl.page("ignored", link("ignoring.css"))
    followed = "@layer a; @import 'plain.css'; @unknown; !a {} @import 'long.css';"
    ignored = "@import 'top.css' {} p {} @import 'left.css'; @media all { @import 'right.css'; }"
    crawl.sheet("ignoring.css", "ignoring", followed + ignored)

    crawl.page("other-file", link("long.css"))
    other.add("long.css", LONG, "text/css", headers=[("Content-Encoding", "gzip")])


def add_repeats(crawl, other):
    # The page of March lies half way between two captures.
    for date in (JANUARY, MARCH, JUNE):
        crawl.page("versions", link("versions.css"), date=date)
    other.sheet("versions.css", "old", date="2024-03-09T00:00:00Z")
    crawl.sheet("versions.css", "new", "p { float: left }", date="2024-03-11T00:00:00Z")
    other.sheet("versions.css", "error", date="2024-06-01T00:00:00Z", status=404)

    other.revisit("revisited", crawl.page("revisited", link("parent.css")), "text/html")
    other.revisit("parent.css", crawl.sheet("parent.css", "parent", "@import 'kid';"), "text/css")
    crawl.sheet("kid", "old child")
    other.sheet("kid", "new child", date=JUNE)

    page = crawl.page("one-second")
    crawl.revisit("one-second", page, "text/html", JANUARY)
    crawl.revisit("one-second", page, "text/html", JANUARY)

    # Each of these two has a capture with other bytes that is nearer than its original.
    crawl.page("not-modified", link("cached.css"), date=JUNE)
    crawl.sheet("cached.css", "cached")
    other.add("cached.css", "", "text/css", JUNE, 304)
    other.sheet("cached.css", "changed", date="2024-06-11T00:00:00Z")
    crawl.page("bare-revisit", link("bare.css"), date=JUNE)
    only_digest = ["WARC-Refers-To-Target-URI", "WARC-Refers-To-Date"]
    other.revisit("bare.css", crawl.sheet("bare.css", "bare"), None, without=only_digest)
    other.sheet("bare.css", "changed", date=MARCH)

    crawl.page("lost-original", link("lost.css"))
    other.revisit("lost.css", (SITE + "lost.css", JANUARY, "sha1:" + "A" * 32), "text/css")
    other.revisit("lost", (SITE + "lost", JANUARY, "sha1:" + "B" * 32), "text/html")
    crawl.page("empty", link("empty.js"))
    crawl.add("empty.js", "", "text/javascript")
    other.revisit("empty.js", crawl.add("empty.css", "", "text/css"), "text/javascript", JANUARY)

    # These revisits have the digest of an empty page, but are of a 204 and of a redirect.
    other.revisit("ping", crawl.add("blank", "", "text/html"), "text/html", status=204)
    moved = crawl.add("moved", "", "text/html", status=301, headers=[("Location", "/")])
    other.revisit("moved", moved, None)

    # A second site has the same page and theme, so the crawler stored revisits of the first.
    page = crawl.page("theme", link("theme/css/theme.css"))
    css = "@import '../custom.css'; @import '/root.css'; p { background: url(//a.example/a.png) }"
    theme = crawl.sheet("theme/css/theme.css", "theme", css)
    other.revisit("https://b.example/blog/theme", page, "text/html")
    other.revisit("https://b.example/blog/theme/css/theme.css", theme, "text/css")
    crawl.sheet("theme/custom.css", "custom a")
    crawl.sheet("root.css", "root a")
    other.sheet("https://b.example/blog/theme/custom.css", "custom b")
    other.sheet("https://b.example/root.css", "root b")


def add_repeats_with_bases(crawl, other):
    # An application serves one page at every path.
    page = crawl.page("", "<base href='\n/'>", link("app.css"))
    other.revisit("deep/route", page, "text/html")
    other.revisit("https://b.example/app/route", page, "text/html")
    crawl.sheet("app.css", "app root")
    other.sheet("https://b.example/app.css", "app root b")

    style = "<style>/*style*/@import '\t../import.css';</style>"
    page = crawl.page("near/", "<base href=../static/index>", link("a.css"), style)
    other.revisit("https://b.example/far/near/", page, "text/html")
    crawl.sheet("static/a.css", "near")
    crawl.sheet("import.css", "near import")
    other.sheet("https://b.example/far/static/a.css", "far")
    other.sheet("https://b.example/far/import.css", "far import")

    page = crawl.page("up/down/", "<base href=x/>", link("\t../../a.css"))
    other.revisit("near/down/", page, "text/html")
    other.revisit("up/again", crawl.page("up/and/again", "<base href=..>", link("a.css")), None)
    crawl.sheet("up/a.css", "up")
    other.sheet("near/a.css", "beside near")
    other.sheet("a.css", "top a")

    page = crawl.page("fixed", f"<base href={SITE}deep/>", link("/plain.css"), link("plain.css"))
    other.revisit("https://b.example/blog/fixed", page, "text/html")


def add_features(crawl):
    """Adds something for each recipe to find, and something that it must not."""
    crawl.add("a.png", "png" * 100, "image/png")
    crawl.add("b.webp", "webp" * 10, "IMAGE/WebP; a=b")
    crawl.redirect("old.png", "a.png")
    crawl.add("gone.gif", "gif", "image/gif", status=404)
    crawl.add("font.svg", "<svg/>", "image/svg+xml")
    css = """
    @font-face { src: url(font.svg) }
    @media (400px <= WIDTH), (not (hover: none)) and ((color) or (orientation: landscape)) {
      p { --gap: CALC(1px + var(--a)); background: url(a.png), url("old.png"), url(gone.gif) } }
    @media only\tprint { q { mask: image-set("b.webp" 1x), url(data:image/png,a), url(#a) } }
    /*# sourceMappingURL=features.css.map */"""
    crawl.sheet("features.css", "features", css)
    sheets = link(SITE + "features.css"), link("copy.css", "media='screen, print'")
    crawl.page("https://b.example/features", *sheets, date=JUNE)
    crawl.add("https://b.example/copy.css", LONG, "text/css")


def write_crawl(folder):
    paths = [folder / "first.warc.gz", folder / "second.warc.gz"]
    with open(paths[0], "wb") as first, open(paths[1], "wb") as second:
        crawl, other = Crawl(first), Crawl(second)
        add_links(crawl)
        add_redirects(crawl, other)
        add_imports(crawl, other)
        add_repeats(crawl, other)
        add_repeats_with_bases(crawl, other)
        add_features(crawl)
    return paths


def write_site(folder):
    """Writes a site as a folder and as a zip archive, and gives both."""
    files = {
        "index.html": link("css/site.css?v=3") + link("a%20b.css") + link("missing.css"),
        "blog/post.html": link("../css/site.css") + link("/css/site.css"),
        "inner/index.html": link("/root.css") + link("../" * 30 + "a%20b.css"),
        "app.html": "<base href=/>" + link("root.css"),
        "mirror.html": link("/one.css?v=6") + link("two.css?v=2"),
        DEEP_PAGE: link("/missing.css"),
        "one.css?v=6": "/*only version*/",
        "two.css?v=1": "/*first*/",
        "two.css?v=2": "/*second*/",
        "css/site.css": "/*site*/@import 'imported.css' print; @import '/root.css';",
        "css/imported.css": "/*imported*/p { float: left }",
        "a b.css": "/*spaced*/",
        "root.css": "/*root*/",
        "inner/root.css": "/*inner root*/",
    }
    for name, text in files.items():
        (path := folder / "site" / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    shutil.make_archive(folder / "site", "zip", folder / "site")
    return [folder / "site", folder / "site.zip"]
