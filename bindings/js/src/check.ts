// All that the command `simdcss check` says of one stylesheet.

import type { Diagnostic, Report } from './document.js';
import { grammarEngine } from './grammar-engine.js';
import { type Css, type ParseOptions, entriesOf, inputOf } from './options.js';

/** A name in `allow` or `deny` is a code, a cause, or `warnings`. */
export interface CheckOptions extends ParseOptions {
  /** Leave these out. */
  allow?: string | readonly string[];
  /** Make errors of these. */
  deny?: string | readonly string[];
}

/**
 * Gives the parse errors and warnings of a stylesheet, in source order. Unlike `parse`, it also warns of
 * mistakes that are no parse error, such as a missed semicolon, and with `validate: 'all'` of CSS that
 * never applies. It obeys the comments `simdcss-disable` and `simdcss-disable-next-line`.
 */
export function check(css: Css, options?: CheckOptions): Diagnostic[] {
  const entries = entriesOf(options);
  const input = inputOf(css, entries);
  grammarEngine.shrinkFor(input.length);
  return grammarEngine.ask<Report>('check', entries, input).diagnostics;
}
