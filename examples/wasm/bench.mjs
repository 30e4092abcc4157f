// Times the tokenizer's two kernels in a module that was built with `+simd128`:
// node bench.mjs simdcss_wasm.wasm FOLDER

import assert from "node:assert/strict";
import { readFile, readdir } from "node:fs/promises";
import { join } from "node:path";

const [SIMD128, PORTABLE] = [0, 1];
const ROUNDS = 9;
// Each time covers about this many bytes, so that the call and its check of UTF-8 count for little.
const BYTES = 8e6;

const [module, folder] = process.argv.slice(2);
const host = { declaration() {}, diagnostic() {} };
const { exports: wasm } = (await WebAssembly.instantiate(await readFile(module), { host })).instance;

const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];
const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

const speeds = [[], []];
for (const name of (await readdir(folder)).filter((name) => name.endsWith(".css"))) {
  const css = new TextEncoder().encode(await readFile(join(folder, name), "utf8"));
  if (css.length === 0) continue;
  const start = wasm.buffer(css.length);
  new Uint8Array(wasm.memory.buffer, start, css.length).set(css);
  const count = (kernel) => wasm.tokenize(start, css.length, kernel, 1);
  assert.equal(count(PORTABLE), count(SIMD128), "the module must be built with +simd128");

  const times = Math.ceil(BYTES / css.length);
  const milliseconds = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    for (const kernel of [SIMD128, PORTABLE]) {
      const started = performance.now();
      wasm.tokenize(start, css.length, kernel, times);
      milliseconds[kernel].push(performance.now() - started);
    }
  }
  speeds.forEach((all, kernel) => all.push((times * css.length) / median(milliseconds[kernel]) / 1e3));
}
const [simd128, portable] = speeds.map(geometricMean);
console.log(`MB/s: simd128 ${simd128.toFixed(0)}, portable ${portable.toFixed(0)}`);
console.log(`ratio: ${(simd128 / portable).toFixed(2)}`);
