"""Makes the URLs of a stylesheet absolute, so that it works from another place.

    python absolute_urls.py https://example.com/css/site.css site.css > moved.css

Every other byte stays as it was, whatever the encoding.
"""

import re
import sys
from pathlib import Path
from urllib.parse import urlsplit

import simdcss

# A browser ignores controls and spaces at either end of a URL, and tabs and line breaks anywhere.
BLANKS = "".join(map(chr, range(0x21)))
BREAKS = re.compile(r"[\t\n\r]")
SCHEME = re.compile(r"([A-Za-z][A-Za-z0-9+.-]*):")
# In an HTTP URL it reads a backslash as a slash.
HOST = re.compile(r"[/\\]{2}")


def resolve(base: str, url: str) -> str | None:
    """`url` against the HTTP URL `base`, or `None` to leave it as it is.

    It only puts a part of `base` in front, and leaves any `..` to the browser. `urljoin` would
    change what is loaded: it drops the `?` of `font.eot?#iefix`, and a slash of `a//b`.
    """
    url, home = BREAKS.sub("", url).strip(BLANKS), urlsplit(base)
    # An empty URL names nothing, and a lone fragment names an element of the page.
    if not url or url.startswith("#"):
        return None
    if scheme := SCHEME.match(url):
        # With the scheme of the base and no host, as in `https:a.png`, it is still relative.
        url = url[scheme.end() :]
        if scheme[1].lower() != home.scheme or HOST.match(url):
            return None
    if HOST.match(url):
        return f"{home.scheme}:{url}"
    if url.startswith(("/", "\\")):
        before = ""
    elif url.startswith("?"):
        before = home.path
    elif not url or url.startswith("#"):
        before = f"{home.path}?{home.query}" if home.query else home.path
    else:
        before = home.path.rpartition("/")[0] + "/"
    return f"{home.scheme}://{home.netloc}{before}{url}"


def make_absolute(css: bytes, base: str) -> bytes:
    # Names are read as in Chromium, so that an odd character before `url(` hides nothing from us.
    return simdcss.rewrite_urls(css, lambda url: resolve(base, url), idents="any")


if __name__ == "__main__":
    if len(sys.argv) != 3 or not re.match("https?://.", sys.argv[1]):
        sys.exit("usage: absolute_urls.py http[s]://HOST/PATH FILE")
    sys.stdout.buffer.write(make_absolute(Path(sys.argv[2]).read_bytes(), sys.argv[1]))
