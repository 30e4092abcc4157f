"""Compares tables that number their sheets and pages differently."""

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

KEYS = {"sheet": "sheets", "page": "pages"}


def read_folder(folder):
    """The tables that `simdcss table all` wrote."""
    files = (file for file in folder.glob("*.parquet") if file.stem != "properties")
    return {file.stem: pq.read_table(file) for file in files}


def read_parts(folder):
    """The tables of a data set, as the pattern `FOLDER/*/NAME.parquet` gives them."""
    parts = [read_folder(part) for part in folder.iterdir() if part.is_dir()]
    names = {name for part in parts for name in part}
    return {name: pa.concat_tables(it[name] for it in parts if name in it) for name in names}


def without_keys(tables, prefixes=()):
    """Each table as sorted rows, in which a key is replaced by the source that it leads to.

    The `prefixes` are taken off all text. Of a reason it keeps only that there is one, since only
    the command's name its flags.
    """
    for key, home in KEYS.items():
        if home in tables:
            assert pc.count_distinct(tables[home][key]).as_py() == len(tables[home]), key
    result = {}
    for name, table in tables.items():
        columns = []
        for title, column in zip(table.column_names, table.columns, strict=True):
            if title in KEYS and (home := tables.get(KEYS[title])) is not None:
                places = pc.index_in(column, home[title].combine_chunks())
                assert places.null_count == column.null_count, (name, title)
                column = home["source"].take(places)
            elif title == "reason":
                column = column.is_null()
            for prefix in prefixes if pa.types.is_string(column.type) else ():
                column = pc.replace_substring(column, prefix, "")
            columns.append(column.to_pylist())
        result[name] = sorted(map(repr, zip(*columns, strict=True)))
    return result


def assert_same(found, expected):
    """Both come from `without_keys`. A failure shows one row, and not a diff of millions."""
    assert found.keys() == expected.keys()
    for name, rows in expected.items():
        assert min(set(found[name]) ^ set(rows), default=None) is None, name
        assert len(found[name]) == len(rows), name
