"""The keywords of a call that reads files, as one value that can be sent to an executor."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from simdcss._native import Catalog, PartWriter, PathBatches, settle_keep

if TYPE_CHECKING:
    from simdcss._native import _Level, _Place, _Selection
    from simdcss._types import Options

# A data set records only the options that differ from these.
_DEFAULTS = {
    "idents": "spec",
    "max_size": 256 << 20,
    "max_depth": 4096,
    "max_diagnostics": 10_000,
    "max_steps": 1_000_000,
}


@dataclass(frozen=True)
class Reading:
    selection: _Selection
    validate: _Level
    options: Options
    keep: Sequence[str] = ()

    def __post_init__(self) -> None:
        fields = [self.keep] if isinstance(self.keep, str) else self.keep
        object.__setattr__(self, "keep", [one for it in fields for one in it.split(",")])

    def check(self, names: Sequence[str]) -> None:
        """Refuses a wrong call at once, and not after a long listing or in every task."""
        self.batches([], names)

    def settled(self, places: Iterable[_Place], *, warn: bool = False) -> Reading:
        """The same with a type for each kept field, from the first rows at `places`. With `warn`,
        it names a field that those rows lack."""
        if not self.keep:
            return self
        keep, absent = settle_keep(self.keep, [], list(places), self.selection, **self.options)
        for field in absent if warn else []:
            warnings.warn(
                f"the first rows have no value for the kept field `{field}`", stacklevel=2
            )
        return replace(self, keep=keep)

    def settled_for_good(self, places: Iterable[_Place], earlier: Sequence[str]) -> Reading:
        """The same for a data set, whose parts have the `earlier` fields if there are any.

        Its first call decides the columns of all later ones, so a field that is most likely
        misspelled raises `ValueError`.
        """
        sample = [] if earlier else list(places)
        keep, absent = settle_keep(self.keep, earlier, sample, self.selection, **self.options)
        for written in self.keep if sample else []:
            # With a `:TYPE` at its end, this is not the name of a field.
            if (field := written.split("=", 1)[-1]) in absent:
                raise ValueError(
                    f"keep: none of the first rows has a value for `{field}`; if later ones do, "
                    f"give it a type, as in `{written}:text`"
                )
        return replace(self, keep=keep)

    def batches(
        self, places: Iterable[tuple[int | None, _Place]], names: Sequence[str]
    ) -> PathBatches:
        """The rows of the tables `names`. Each place comes with the key of its first sheet and
        page, or with None if the keys are to go on from the place before."""
        keywords = self.selection, self.keep, self.validate
        return PathBatches(list(places), names, *keywords, **self.options)

    def writer(
        self, catalog: Catalog, draft: str, part_size: int, publish: Callable[[str], None]
    ) -> PartWriter:
        keywords = self.selection, self.keep, self.validate
        return PartWriter(catalog, draft, part_size, publish, *keywords, **self.options)

    def recorded(self) -> dict[str, str]:
        """The options as the command's `--append` writes them into the record of a part."""
        include, exclude, field = self.selection
        given = {"include": include, "exclude": exclude, "field": field, "validate": self.validate}
        given["keep"] = "\n".join(self.keep)
        return {
            name.replace("_", "-"): text
            for name, value in {**given, **self.options}.items()
            if value not in (None, _DEFAULTS.get(name)) and (text := _text(value))
        }


def _text(value: object) -> str:
    if isinstance(value, Sequence) and not isinstance(value, str):
        return "\n".join(sorted(set(value)))
    return str(value)
