"""For each path of a WARC file on standard input, prints how many styles its pages have.

FastWARC reads the records, and lexbor, through selectolax, parses the pages. The text of each
style is taken out, but is not parsed. The pages are taken as UTF-8, which spares any detection.
"""

import sys

from fastwarc.warc import ArchiveIterator, WarcRecordType
from selectolax.lexbor import LexborHTMLParser


def count(path: str) -> int:
    styles = 0
    for record in ArchiveIterator(path, record_types=WarcRecordType.response, inplace=True):
        found = LexborHTMLParser(record.reader.read()).css("style, [style]")
        styles += len([it.text() if it.tag == "style" else it.attrs["style"] for it in found])
    return styles


for line in sys.stdin:
    print(count(line.rstrip("\n")), flush=True)
