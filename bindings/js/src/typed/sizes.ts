// The sizes that relative units stand for.

/** Lengths are in pixels. */
export interface Sizes {
  /** What 100% stands for. */
  percent?: number;
  /** The font size. */
  em?: number;
  /** The font size of the root element. */
  rem?: number;
  /** The height of the font's `x`. */
  ex?: number;
  /** The `ex` of the root element. */
  rex?: number;
  /** The advance of the font's `0`. */
  ch?: number;
  /** The `ch` of the root element. */
  rch?: number;
  /** The height of the font's capitals. */
  cap?: number;
  /** The `cap` of the root element. */
  rcap?: number;
  /** The advance of the font's ideographs. */
  ic?: number;
  /** The `ic` of the root element. */
  ric?: number;
  /** The line height. */
  lh?: number;
  /** The line height of the root element. */
  rlh?: number;
  /** What `100vw` and `100lvw` stand for. */
  viewportWidth?: number;
  /** What `100vh` and `100lvh` stand for. */
  viewportHeight?: number;
  /** What `100svw` stands for, if that is not the viewport's width. */
  smallViewportWidth?: number;
  /** What `100svh` stands for, if that is not the viewport's height. */
  smallViewportHeight?: number;
  /** What `100dvw` stands for, if that is not the viewport's width. */
  dynamicViewportWidth?: number;
  /** What `100dvh` stands for, if that is not the viewport's height. */
  dynamicViewportHeight?: number;
  /** The width of the query container, which `100cqw` stands for. */
  containerWidth?: number;
  /** The height of the query container, which `100cqh` stands for. */
  containerHeight?: number;
  /** Device pixels for each CSS pixel, for `round(line-width, …)`. */
  resolution?: number;
  /** What `sibling-index()` stands for. */
  siblingIndex?: number;
  /** What `sibling-count()` stands for. */
  siblingCount?: number;
  /** Whether lines run vertically, which swaps the axes of `vi` and `vb`, and of `cqi` and `cqb`. */
  vertical?: boolean;
}
