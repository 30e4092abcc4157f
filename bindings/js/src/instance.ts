// One running WebAssembly module. It takes the name of a job and plain values, and gives copies of the
// job's results. `rust/exports.rs` and `rust/message.rs` are the other side.

/** @internal */
export type Argument = null | boolean | number | string | Uint8Array | readonly Argument[];

/** @internal */
export interface Reply {
  hasFailed: boolean;
  /** Numbers, strings, parsed JSON and typed arrays. None of them refers to the module's memory. */
  parts: unknown[];
}

interface Exports {
  memory: WebAssembly.Memory;
  new_state(): number;
  evict_all(state: number): void;
  push_null(state: number): void;
  push_boolean(state: number, value: boolean): void;
  push_number(state: number, value: number): void;
  push_list(state: number, count: number): void;
  reserve(state: number, length: number): number;
  push_reserved(state: number, length: number, isText: boolean): void;
}

type Job = (state: number) => number;

const enum PartKind {
  Number,
  Text,
  Json,
  Bytes,
  Words,
  Floats,
}

/** Room for this many bytes of UTF-8 beyond one for each unit. Most CSS is nearly all ASCII. */
const SPARE_BYTES = 256;

/** No string in V8 is longer. Past it, the decoders of Node and of browsers each fail in their own way. */
const LONGEST_TEXT = 2 ** 29 - 24;

const encoder = /* @__PURE__ */ new TextEncoder();
const decoder = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });

/** @internal After any exception from a method, the instance is in no state to be used again. */
export class Instance {
  /** What the module said when it panicked. */
  panic = '';
  private readonly exports: Exports;
  private readonly jobs = new Map<string, Job>();
  private readonly state: number;
  private bytes = new Uint8Array();
  private words = new Uint32Array();

  constructor(module: WebAssembly.Module) {
    const panicked = (address: number, length: number): void => {
      this.panic += this.readText(address >>> 0, length);
    };
    const { exports } = new WebAssembly.Instance(module, { host: { panicked } });
    for (const [name, job] of Object.entries(exports)) {
      if (name.startsWith('job_')) this.jobs.set(name.slice('job_'.length), job as Job);
    }
    this.exports = exports as unknown as Exports;
    this.state = this.exports.new_state();
  }

  run(job: string, args: readonly Argument[]): Reply {
    for (const argument of args) this.push(argument);
    // An address past 2 GiB comes as a negative number.
    const directory = this.jobs.get(job)!(this.state) >>> 2;
    this.refreshViews();
    const { words } = this;
    const parts = [];
    for (let count = words[directory + 1], at = directory + 2; count > 0; count--, at += 3) {
      parts.push(this.read(words[at], words[at + 1], words[at + 2]));
    }
    return { hasFailed: words[directory] === 1, parts };
  }

  get memorySize(): number {
    this.refreshViews();
    return this.bytes.length;
  }

  evictAll(): void {
    this.exports.evict_all(this.state);
  }

  /** When the memory grows, the views of it become empty. */
  private refreshViews(): void {
    if (this.bytes.length > 0) return;
    this.bytes = new Uint8Array(this.exports.memory.buffer);
    this.words = new Uint32Array(this.exports.memory.buffer);
  }

  private push(argument: Argument): void {
    const { exports, state } = this;
    if (typeof argument === 'number') {
      exports.push_number(state, argument);
    } else if (typeof argument === 'string') {
      this.pushText(argument);
    } else if (typeof argument === 'boolean') {
      exports.push_boolean(state, argument);
    } else if (argument === null) {
      exports.push_null(state);
    } else if (argument instanceof Uint8Array) {
      this.reserve(0, argument.length).set(argument);
      exports.push_reserved(state, argument.length, false);
    } else {
      for (const member of argument) this.push(member);
      exports.push_list(state, argument.length);
    }
  }

  /** Writes `text` as UTF-8, in which each lone surrogate is U+FFFD. */
  private pushText(text: string): void {
    const { read, written } = encoder.encodeInto(text, this.reserve(0, text.length + SPARE_BYTES));
    // No unit takes more than three bytes.
    const rest = text.slice(read);
    const more = rest
      ? encoder.encodeInto(rest, this.reserve(written, 3 * rest.length + SPARE_BYTES)).written
      : 0;
    this.exports.push_reserved(this.state, written + more, true);
  }

  /** Room for `length` bytes of the next argument, after the `kept` bytes that it has. */
  private reserve(kept: number, length: number): Uint8Array {
    const start = (this.exports.reserve(this.state, kept + length) >>> 0) + kept;
    this.refreshViews();
    return this.bytes.subarray(start, start + length);
  }

  private read(kind: PartKind, address: number, length: number): unknown {
    const copy = (size: number): ArrayBuffer => this.bytes.slice(address, address + size * length).buffer;
    switch (kind) {
      case PartKind.Number:
        return length;
      case PartKind.Text:
        return this.readText(address, length);
      case PartKind.Json:
        return JSON.parse(this.readText(address, length));
      case PartKind.Bytes:
        return this.bytes.slice(address, address + length);
      case PartKind.Words:
        return new Int32Array(copy(4));
      case PartKind.Floats:
        return new Float64Array(copy(8));
    }
  }

  private readText(address: number, length: number): string {
    if (length > LONGEST_TEXT) throw new RangeError('the result is longer than a string can be');
    this.refreshViews();
    return length === 0 ? '' : decoder.decode(this.bytes.subarray(address, address + length));
  }
}
