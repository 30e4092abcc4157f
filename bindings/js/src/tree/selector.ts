// The selectors of a rule, as plain objects, and An+B.

import type { Document, Span } from '../document.js';
import { coreEngine } from '../engine.js';

/** A complex selector, such as `ul > li.open`. */
export interface Selector {
  source: string;
  span: Span;
  /** It includes that of `&`, also where a nested rule only implies it. */
  specificity: [ids: number, classes: number, types: number];
  /** Its simple selectors and combinators, from left to right. */
  components: Component[];
}

/** A simple selector, a pseudo-element or a combinator. What its `type` does not have is null. */
export interface Component {
  type:
    | 'type'
    | 'universal'
    | 'id'
    | 'class'
    | 'attribute'
    | 'nesting'
    | 'pseudo-class'
    | 'pseudo-element'
    | 'combinator';
  /** Its decoded name. That of a pseudo-class or a pseudo-element is in lower case. */
  name: string | null;
  /** The CSS before its `|`: a prefix, `*` or the empty string. */
  namespace: string | null;
  /** A combinator's `>`, `+`, `~` or space, or an attribute's `=`, `^=` and so on. */
  operator: string | null;
  /** What an attribute is compared with. */
  value: string | null;
  /** The flag after that value. */
  case: 'i' | 's' | null;
  /** The text between the parentheses of a pseudo-class or a pseudo-element. */
  arguments: string | null;
  /** The selectors among those arguments, as in `:not(a, b)`. Most components have none. */
  selectors: Selector[];
  /** The positions that one of the `:nth-` pseudo-classes selects. */
  anPlusB: AnPlusB | null;
}

/** The positions `a * n + b` for every `n` from 0 on, as in `:nth-child(2n+1)`. */
export class AnPlusB {
  constructor(
    readonly a: number,
    readonly b: number,
  ) {
    if (a !== (a | 0) || b !== (b | 0)) throw new RangeError('a and b must be integers of 32 bits');
  }

  /** Whether it selects `position`, which counts from 1. */
  contains(position: number): boolean {
    return (
      position === position >>> 0 && coreEngine.ask<boolean>('an_plus_b_contains', this.a, this.b, position)
    );
  }

  /** Its CSS. */
  toString(): string {
    return coreEngine.ask('an_plus_b_text', this.a, this.b);
  }
}

/** The module gives spans in the place of source text, and leaves out what a component does not have. */
interface SelectorRow extends Pick<Selector, 'span' | 'specificity'> {
  components: ComponentRow[];
}

interface ComponentRow extends Partial<
  Pick<Component, 'name' | 'namespace' | 'operator' | 'value' | 'case'>
> {
  type: Component['type'];
  arguments?: Span | null;
  /** Where each of its own selectors starts. */
  starts?: number[];
  anPlusB?: [number, number] | null;
}

/** @internal */
export function selectorsOf(document: Document, rule: number): Selector[] {
  const list = document.ask<{ all: SelectorRow[]; starts: number[] } | null>('selectors', rule);
  if (!list) return [];
  const byStart = new Map<number, Selector>();
  const selectorAt = (start: number): Selector => byStart.get(start)!;
  const component = (row: ComponentRow): Component => ({
    type: row.type,
    name: row.name ?? null,
    namespace: row.namespace ?? null,
    operator: row.operator ?? null,
    value: row.value ?? null,
    case: row.case ?? null,
    arguments: row.arguments ? document.source.slice(...row.arguments) : null,
    selectors: row.starts?.map(selectorAt) ?? [],
    anPlusB: row.anPlusB ? new AnPlusB(...row.anPlusB) : null,
  });
  // Each selector comes before those inside it, so going backward makes those first.
  for (const { span, specificity, components } of list.all.reverse()) {
    const source = document.source.slice(span[0], span[1]);
    byStart.set(span[0], { source, span, specificity, components: components.map(component) });
  }
  return list.starts.map(selectorAt);
}
