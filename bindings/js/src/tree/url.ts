// The URLs that a tree refers to. A document has one list of them, in source order.

import type { Document, Span, UrlKind } from '../document.js';
import type { MakeItem } from './cursors.js';
import type { Node } from './node.js';
import { Token } from './token.js';

/** One reference to a URL. */
export class Url<Holder extends Node = Node> {
  readonly kind: UrlKind;
  /** The URL, with its escapes decoded. It is not resolved, and may be empty or only a fragment. */
  readonly value: string;
  /** That of its token. */
  readonly span: Span;
  readonly #document: Document;
  readonly #index: number;
  readonly #makeItem: MakeItem<Holder>;

  /** @internal */
  constructor(document: Document, index: number, makeItem: MakeItem<Holder>) {
    const { kind, value, span } = document.urls[index];
    [this.kind, this.value, this.span] = [kind, value, [...span]];
    [this.#document, this.#index, this.#makeItem] = [document, index, makeItem];
  }

  /** @internal Those of the items from `first` up to `end`. */
  static _ofItems<Holder extends Node>(
    document: Document,
    first: number,
    end: number,
    makeItem: MakeItem<Holder>,
  ): Url<Holder>[] {
    const all = document.urls;
    let [low, high] = [0, all.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (all[middle].item < first) low = middle + 1;
      else high = middle;
    }
    const found = [];
    for (let index = low; index < all.length && all[index].item < end; index++)
      found.push(new Url(document, index, makeItem));
    return found;
  }

  /** @internal Its document, and its index among the URLs of that. */
  get _place(): [Document, number] {
    return [this.#document, this.#index];
  }

  /** The token that holds it: all of `url(a.png)`, or else the string. */
  get token(): Token {
    return new Token(this.#document, this.#document.urls[this.#index].token);
  }

  /** The declaration whose value holds it, or the at-rule whose prelude does. */
  get item(): Holder {
    return this.#makeItem(this.#document, this.#document.urls[this.#index].item);
  }
}
