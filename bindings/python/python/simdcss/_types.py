"""The types that are plain data."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Generic, Literal, TypedDict, TypeVar

if TYPE_CHECKING:
    from simdcss._native import AtRule, Color, Declaration, Nodes, QualifiedRule

_Value_co = TypeVar("_Value_co", covariant=True)


class Options(TypedDict, total=False):
    """The keyword arguments of every function that reads CSS."""

    encoding: str | None
    """The encoding of bytes, as HTTP's charset would give it."""
    environment_encoding: str | None
    """The encoding of the page that uses the stylesheet, for when nothing else names one."""
    idents: Literal["spec", "any"]
    """Which non-ASCII characters may be in a name: the specification's, or all as in Chromium."""
    max_size: int
    """Refuse a stylesheet of more bytes. The default is 256 MiB."""
    max_depth: int
    """Refuse blocks and functions that nest deeper. The default is 4,096."""
    max_diagnostics: int
    """Keep this many diagnostics, and only count the rest. The default is 10,000."""
    max_steps: int
    """In validation, refuse a value that takes more steps to match. The default is 1,000,000."""
    allow_at_rule: Sequence[str]
    """In validation, keep the at-rules of these names unchecked, such as `tailwind`."""
    allow_property: Sequence[str]
    """In validation, keep these properties with any value, such as `composes`."""
    allow_pseudo: Sequence[str]
    """In validation, accept these pseudo-classes and pseudo-elements anywhere, such as `::deep`."""
    allow_function: Sequence[str]
    """In validation, keep each value that has one of these functions, such as `theme`."""
    dialect: Sequence[str]
    """In `check` and in validation, accept what these tools accept: `tailwind`, `modules`, `vue`,
    `svelte`, `astro` or `angular`."""


class ValueContext(TypedDict, total=False):
    """The keyword arguments that say what relative units and symbolic colours stand for. Lengths
    are in pixels. Nothing is guessed: a value that needs one more raises `TypedValueError`."""

    percent: float | None
    """What 100% stands for."""
    em: float | None
    """The font size."""
    rem: float | None
    """The font size of the root element."""
    ex: float | None
    """The height of the font's `x`."""
    rex: float | None
    """The `ex` of the root element."""
    ch: float | None
    """The advance of the font's `0`."""
    rch: float | None
    """The `ch` of the root element."""
    cap: float | None
    """The height of the font's capitals."""
    rcap: float | None
    """The `cap` of the root element."""
    ic: float | None
    """The advance of the font's ideographs."""
    ric: float | None
    """The `ic` of the root element."""
    lh: float | None
    """The line height."""
    rlh: float | None
    """The line height of the root element."""
    viewport_width: float | None
    """What `100vw` and `100lvw` stand for."""
    viewport_height: float | None
    """What `100vh` and `100lvh` stand for."""
    small_viewport_width: float | None
    """What `100svw` stands for, if that is not the viewport's width."""
    small_viewport_height: float | None
    """What `100svh` stands for, if that is not the viewport's height."""
    dynamic_viewport_width: float | None
    """What `100dvw` stands for, if that is not the viewport's width."""
    dynamic_viewport_height: float | None
    """What `100dvh` stands for, if that is not the viewport's height."""
    container_width: float | None
    """The width of the query container, which `100cqw` stands for."""
    container_height: float | None
    """The height of the query container, which `100cqh` stands for."""
    resolution: float | None
    """Device pixels for each CSS pixel, for `round(line-width, …)`."""
    sibling_index: float | None
    """What `sibling-index()` stands for."""
    sibling_count: float | None
    """What `sibling-count()` stands for."""
    vertical: bool | None
    """Whether lines run vertically, which swaps the axes of `vi` and `vb`, and `cqi` and `cqb`."""
    dark: bool | None
    """Whether `light-dark()` gives its second colour."""
    current_color: Color | str | None
    """What `currentcolor` stands for."""
    system_colors: Mapping[str, Color | str] | None
    """What each system colour, such as `Canvas`, stands for."""


@dataclass(frozen=True)
class Diagnostic:
    """A parse error or a warning."""

    code: str
    severity: Literal["error", "warning"]
    message: str
    line: int
    column: int
    """In code points. Lines and columns count from 1."""
    span: tuple[int, int]
    """Its start and end as indices of `Stylesheet.source`: code points, not bytes."""
    cause: str | None = field(default=None, compare=False)
    """The habit or mistake that led to it, such as `ie-hack`, if one is known."""

    def __str__(self) -> str:
        return f"{self.line}:{self.column}: {self.severity}[{self.code}]: {self.message}"


@dataclass(frozen=True)
class BlockContents:
    """What `parse_block_contents` found."""

    block: Nodes[QualifiedRule | AtRule | Declaration]
    """The declarations and rules, in source order."""
    diagnostics: list[Diagnostic]
    """The first `max_diagnostics` of the parse errors and warnings, in source order."""

    def __init__(
        self, block: Nodes[QualifiedRule | AtRule | Declaration], diagnostics: list[Diagnostic]
    ) -> None:
        # The one that a frozen dataclass is given takes as long as parsing a `style` attribute.
        fields = self.__dict__
        fields["block"], fields["diagnostics"] = block, diagnostics


@dataclass(frozen=True)
class Parsed(Generic[_Value_co]):
    """What `parse_rule` or another entry point found."""

    value: _Value_co
    """If it is `None`, the input was not what was asked for, and a diagnostic says why."""
    diagnostics: list[Diagnostic]
    """The first `max_diagnostics` of the parse errors and warnings, in source order."""


# A pickle names the class by its module, which must then be the public one.
BlockContents.__module__ = Diagnostic.__module__ = Parsed.__module__ = "simdcss"
