// Runs jobs in a WebAssembly module, and decides what stays in its memory.
//
// Nobody frees anything, and a finalizer would not run within a synchronous loop. So the module's
// memory is only a cache. JavaScript owns the input of each parse and the log of each editor, and these
// *residents* are loaded again when a job needs one that was evicted. That gives the same tree, so the
// numbers of its nodes stay right.
//
// When the residents pass a budget, all are evicted at once, which starts a new *epoch*. A program that
// goes round many trees would then parse one again for each call. So the next budget is twice the cost
// of the residents that keep returning. It doubles until they fit, and falls back once they are no
// longer used. Until then at least half of all loading is of new input, so the time stays linear.

import { type Failure, LimitError, exceptionFor } from './errors.js';
import { type Argument, Instance, type Reply } from './instance.js';
import core from './wasm/core.js';

/** Costs count bytes of input. The module needs about five times as much memory. */
const LEAST_BUDGET = 256 << 10;
const MOST_BUDGET = 256 << 20;
/** An instance may have this much memory beyond the most that its residents can need. */
const SPARE_MEMORY = 64 << 20;
const MOST_MEMORY_FOR_A_BYTE = 64;

/** Where a resident is in one engine. */
interface Place {
  handle: number;
  /** The handle is good only in this epoch. */
  epoch: number;
  loads: number;
}

/** @internal Something that a module holds for a while, and that can be put there again. */
export interface Resident {
  /** About as many bytes of CSS as would take as much memory, and as long to load. */
  readonly cost: number;
  /** The resident that it is made from. */
  readonly parent: Resident | null;
  /** By the `slot` of each engine. */
  readonly places: (Place | undefined)[];
  /** Puts it in the engine, where its parent has the handle `parent`, and gives its own. */
  load(engine: Engine, parent: number): number;
}

/** @internal */
export class Engine {
  private module: WebAssembly.Module | undefined;
  private instance: Instance | undefined;
  private epoch = 0;
  private budget = LEAST_BUDGET;
  /** The cost of all residents of this epoch, and of those that had been evicted twice or more. */
  private held = 0;
  private returned = 0;

  /** The module is compiled by the first job. */
  constructor(
    private readonly base64: string,
    private readonly slot: number,
  ) {}

  /** Runs a job, and gives its results. */
  run<Parts extends unknown[]>(job: string, args: readonly Argument[]): Parts {
    this.module ??= new WebAssembly.Module(decodeBase64(this.base64));
    const instance = (this.instance ??= new Instance(this.module));
    let reply: Reply;
    try {
      reply = instance.run(job, args);
    } catch (cause) {
      // It stopped halfway. A new instance takes over, and loads the residents again as needed.
      this.instance = undefined;
      this.startEpoch(LEAST_BUDGET);
      throw exceptionForTrap(instance.panic, cause);
    }
    if (reply.hasFailed) throw exceptionFor(reply.parts[0] as Failure);
    return reply.parts as Parts;
  }

  /** Runs a job that has one result. */
  ask<Result>(job: string, ...args: Argument[]): Result {
    return this.run<[Result]>(job, args)[0];
  }

  /** The handle of `resident`, which is good until the next call of this, `handles` or `shrinkFor`. */
  handle(resident: Resident): number {
    const place = resident.places[this.slot];
    return place?.epoch === this.epoch ? place.handle : this.handles([resident])[0];
  }

  /** The same for several that one job needs together. */
  handles(residents: readonly Resident[]): number[] {
    // Those that the job needs anyway do not count against the budget.
    let needed = 0;
    for (const resident of residents) {
      for (let it: Resident | null = resident; it; it = it.parent) {
        if (it.places[this.slot]?.epoch === this.epoch) needed += it.cost;
      }
    }
    if (this.held > this.budget + needed) {
      this.startEpoch(Math.min(Math.max(2 * this.returned, LEAST_BUDGET), MOST_BUDGET));
      this.instance?.evictAll();
    }
    this.shrinkFor(residents.reduce((sum, resident) => sum + resident.cost, 0));
    return residents.map((resident) => this.admit(resident));
  }

  /**
   * Gives back the memory that a huge input has left, if the next has only this `cost`. A module's memory
   * never shrinks, so the whole instance goes, and every handle with it.
   */
  shrinkFor(cost: number): void {
    const mostNeeded = MOST_MEMORY_FOR_A_BYTE * (this.budget + this.held + cost);
    if (!this.instance || this.instance.memorySize <= mostNeeded + SPARE_MEMORY) return;
    this.instance = undefined;
    this.startEpoch(this.budget);
  }

  private admit(resident: Resident): number {
    const old = resident.places[this.slot];
    if (old?.epoch === this.epoch) return old.handle;
    const handle = resident.load(this, resident.parent ? this.admit(resident.parent) : 0);
    const loads = (old?.loads ?? 0) + 1;
    resident.places[this.slot] = { handle, epoch: this.epoch, loads };
    this.held += resident.cost;
    if (loads > 2) this.returned += resident.cost;
    return handle;
  }

  private startEpoch(budget: number): void {
    this.epoch++;
    this.budget = budget;
    this.held = this.returned = 0;
  }
}

function exceptionForTrap(panic: string, cause: unknown): Error {
  if (panic.includes('memory allocation of') || panic.includes('capacity overflow')) {
    return new LimitError('this needs more memory than WebAssembly can have', { cause });
  }
  // The stack, an array or a string of JavaScript was too small.
  if (cause instanceof RangeError) return new LimitError(cause.message, { cause });
  return new Error(`simdcss has a bug, and gave up on this call: ${panic || String(cause)}`, { cause });
}

/** The quick decoders of base64 that newer browsers and Node have. */
interface Base64Decoders {
  Uint8Array: { fromBase64?(text: string): Uint8Array<ArrayBuffer> };
  Buffer?: { from(text: string, encoding: 'base64'): Uint8Array<ArrayBuffer> };
}

function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  const host = globalThis as Base64Decoders;
  const quickly = host.Uint8Array.fromBase64?.(text) ?? host.Buffer?.from(text, 'base64');
  if (quickly) return quickly;
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

/** @internal It parses, edits and writes. */
export const coreEngine = /* @__PURE__ */ new Engine(core, 0);

let withGrammars: Engine | undefined;

/** @internal */
export function provideGrammars(base64: string): Engine {
  return (withGrammars ??= new Engine(base64, 1));
}

/**
 * @internal The engine with the grammars, for the members of a tree that need it. The tree does not
 * import that module, or else no bundler could leave it out of a page that only parses.
 */
export function grammarsFor(what: string): Engine {
  if (withGrammars) return withGrammars;
  throw new Error(`${what} needs the grammars, which are not loaded; add: import 'simdcss/grammars'`);
}
