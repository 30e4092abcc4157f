"""Keeps the harmless declarations of a `style` attribute.

    python sanitize_style.py 'COLOR: red; position: fixed; background: url(//example.com/a)'

What is left loads nothing, runs nothing, reads no variable or attribute of the page, and has no
position or negative margin. It can still be very large, or cover the text beside it, so show it in
a box with `contain: paint`. It is CSS: escape it as you would any attribute's value.
"""

import re
import sys

import simdcss

SIDES = ["", "-top", "-right", "-bottom", "-left"]
MARGINS = frozenset(f"margin{side}" for side in SIDES)
PROPERTIES = MARGINS.union(
    (f"padding{side}" for side in SIDES),
    (f"border{side}{part}" for side in SIDES for part in ["", "-color", "-style", "-width"]),
    ["background", "background-color", "border-collapse", "border-radius", "color"],
    ["font", "font-family", "font-size", "font-style", "font-weight", "line-height"],
    ["text-align", "text-decoration", "text-transform", "vertical-align", "white-space"],
    ["width", "height", "max-width", "max-height"],
)
FUNCTIONS = frozenset(["rgb", "rgba", "hsl", "hsla"])
NUMBERS = frozenset(["number", "percentage", "dimension"])
# The types that are harmless whatever their value. A string is a URL only in a function.
HARMLESS = NUMBERS | {"ident", "hash", "string", "comma", "whitespace"}
# The name `expression\(a\)` is harmless today. But old Internet Explorer, and any later step that
# decodes escapes first, read it as a call. Honest styles escape only letters and spaces.
ESCAPED_PUNCTUATION = re.compile(r"\\[^\w ]")


def is_harmless(declaration: simdcss.Declaration) -> bool:
    if declaration.important:
        return False
    # This reaches every depth, and makes no object for the types that it skips.
    for node in declaration.find_all(skip=HARMLESS):
        if isinstance(node, simdcss.Function):
            if node.lower_name not in FUNCTIONS:
                return False
        elif node.source != "/":
            return False
    if declaration.lower_name in MARGINS:
        for number in declaration.find_all(only=NUMBERS):
            if number.source[0] == "-":
                return False
    return True


def has_only_plain_escapes(declaration: simdcss.Declaration) -> bool:
    return not ESCAPED_PUNCTUATION.search(simdcss.serialize([declaration], normalize=True))


def sanitize(style: str) -> str:
    try:
        block = simdcss.parse_block_contents(style).block
    except simdcss.LimitError:
        return ""
    # Names are compared as a browser reads them, with escapes decoded and in lower case.
    kept = list(filter(is_harmless, block.find_declarations(PROPERTIES)))
    # Never join sources by hand: a string that one leaves open would swallow the start of the next.
    css = simdcss.serialize(kept, normalize=True)
    if "\\" in css:
        css = simdcss.serialize([it for it in kept if has_only_plain_escapes(it)], normalize=True)
    return css


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: sanitize_style.py DECLARATIONS")
    print(sanitize(sys.argv[1]))
