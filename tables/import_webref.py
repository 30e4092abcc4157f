#!/usr/bin/env python3
"""Writes `webref.txt` and `webref-facts.txt` beside this script from the npm package `@webref/css`.

    python3 tables/import_webref.py          # the version that `webref.txt` names
    python3 tables/import_webref.py latest   # or any other

It needs `npm`. Nothing is corrected here; that is the job of `corrections.txt` and
`properties.txt`.
"""

import json
import re
import subprocess
import sys
import tarfile
import tempfile
import textwrap
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

TABLE = Path(__file__).with_name("webref.txt")

HEADER = """\
# The grammars of CSS as its specifications publish them. Do not edit: `import_webref.py` writes
# this file, and `corrections.txt` explains the notation and holds what is changed or added.
#
# Source: @webref/css {version}, by the W3C Webref project (MIT licence), which extracts them from
# the specifications of the W3C and the WHATWG. Each comment below names the specification.
"""

FACTS_HEADER = """\
# What the specifications say of each property and of each feature that a query can test. Do not
# edit: `import_webref.py` writes this file, and `properties.txt` explains the notation and holds
# what is changed or added.
#
# Source: @webref/css {version}, by the W3C Webref project (MIT licence).
"""

Feature = dict[str, Any]


def fetch(version: str) -> tuple[str, dict[str, list[Feature]]]:
    """The exact version of the package, and its features by kind."""
    with tempfile.TemporaryDirectory() as folder:
        command = ["npm", "pack", "--silent", f"@webref/css@{version}"]
        subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
        with tarfile.open(next(Path(folder).glob("*.tgz"))) as archive:

            def load(name: str) -> Any:
                file = archive.extractfile(f"package/{name}")
                assert file is not None, name
                return json.load(file)

            return load("package.json")["version"], load("css.json")


def entries(css: dict[str, list[Feature]]) -> Iterator[tuple[Feature, str]]:
    """Each feature that has a grammar, with its entry in the table."""
    for feature in css["properties"]:
        if "legacyAliasOf" in feature:
            yield feature, f"<'{feature['name']}'> aliases <'{feature['legacyAliasOf']}'>"
        elif "syntax" in feature:
            yield feature, f"<'{feature['name']}'> = {feature['syntax']}"
    for rule in css["atrules"]:
        for feature in rule["descriptors"]:
            # Those with a type are the features of media and container queries.
            if "syntax" in feature and "type" not in feature:
                yield feature, f"<{rule['name']}/{feature['name']}> = {feature['syntax']}"
    taken: set[str] = set()
    for feature in css["types"] + css["functions"]:
        if "syntax" in feature:
            name = feature["name"]
            # A second function of the same name is known by what it is for: `<clip/rect()>`.
            if name in taken:
                name = f"{feature['for'][0].strip('<@>')}/{name}"
            taken.add(name)
            yield feature, f"<{name}> = {feature['syntax']}"


def facts(css: dict[str, list[Feature]]) -> Iterator[str]:
    """The entries of `webref-facts.txt`."""
    for feature in css["properties"]:
        name = feature["name"]
        if "legacyAliasOf" in feature:
            continue
        if "initial" in feature and "individual" not in feature["initial"]:
            inherited = "inherited" if feature["inherited"].startswith("yes") else "not-inherited"
            yield f"{name} {inherited} = {feature['initial']}"
        for key, kind in ("longhands", "sets"), ("resetLonghands", "resets"):
            if key in feature:
                yield f"{name} {kind} = {' '.join(feature[key])}"
    for rule in css["atrules"]:
        for feature in rule["descriptors"]:
            if "type" in feature:
                yield f"{rule['name']}/{feature['name']} {feature['type']} = {feature['syntax']}"


def main() -> None:
    wanted = sys.argv[1:] or re.findall(r"@webref/css (\S+),", TABLE.read_text(encoding="utf-8"))
    version, css = fetch(wanted[0])
    by_specification: dict[str, list[str]] = defaultdict(list)
    for feature, entry in entries(css):
        by_specification[feature["href"].split("#")[0]].append(entry)

    wrapper = textwrap.TextWrapper(100, subsequent_indent="  ", break_on_hyphens=False)
    lines = [HEADER.format(version=version)]
    for specification, its_entries in sorted(by_specification.items()):
        lines += [f"# {specification}", *map(wrapper.fill, its_entries), ""]
    TABLE.write_text("\n".join(lines), encoding="utf-8")
    lines = [FACTS_HEADER.format(version=version), *map(wrapper.fill, facts(css)), ""]
    TABLE.with_name("webref-facts.txt").write_text("\n".join(lines), encoding="utf-8")


if __name__ == "__main__":
    main()
