"""Makes the URLs of a stylesheet absolute, so that it works from another place.

    python absolute_urls.py https://example.com/css/site.css site.css > moved.css

Every other byte stays as it was, whatever the encoding.
"""

import sys
from pathlib import Path
from urllib.parse import urljoin

import simdcss


def resolve(base: str, url: str) -> str | None:
    """`url` against `base`, or `None` to leave it as it is."""
    # An empty URL names nothing, and a lone fragment names an element of the page.
    if not url or url.startswith(("#", "data:")):
        return None
    try:
        return urljoin(base, url)
    except ValueError:
        return None


def make_absolute(css: bytes, base: str) -> bytes:
    return simdcss.rewrite_urls(css, lambda url: resolve(base, url))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit("usage: absolute_urls.py BASE_URL FILE")
    sys.stdout.buffer.write(make_absolute(Path(sys.argv[2]).read_bytes(), sys.argv[1]))
