"""For each path of a WARC file on standard input, prints how many styles its pages have.

FastWARC reads the records, and lexbor, through Resiliparse, parses the pages. The text of each
style is taken out, but is not parsed. The pages are taken as UTF-8, which spares any detection.
"""

import sys

from fastwarc.warc import ArchiveIterator, WarcRecordType
from resiliparse.parse.html import HTMLTree


def count(path: str) -> int:
    styles = 0
    for record in ArchiveIterator(path, record_types=WarcRecordType.response, inplace=True):
        document = HTMLTree.parse_from_bytes(record.reader.read(), "utf-8").document
        found = document.query_selector_all("style, [style]")
        styles += len([it.text if it.tag == "style" else it["style"] for it in found])
    return styles


for line in sys.stdin:
    print(count(line.rstrip("\n")), flush=True)
