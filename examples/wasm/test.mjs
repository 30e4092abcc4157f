// Parses stylesheets with the module of src/lib.rs: node test.mjs simdcss_wasm.wasm

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";

let found;
const bytes = (start, length) => new Uint8Array(wasm.memory.buffer, start, length);
const text = (start, length) => new TextDecoder().decode(bytes(start, length));
const host = {
  declaration: (name, nameLength, value, valueLength) =>
    found.declarations.push([text(name, nameLength), text(value, valueLength)]),
  diagnostic: (code, length, offset) => found.diagnostics.push([text(code, length), offset]),
};
const { instance } = await WebAssembly.instantiate(await readFile(process.argv[2]), { host });
const wasm = instance.exports;

/** The declarations and diagnostics of `css`, or null if it passes a limit. */
function parse(css, limit = 64 << 20) {
  const encoded = new TextEncoder().encode(css);
  const start = wasm.buffer(encoded.length);
  bytes(start, encoded.length).set(encoded);
  found = { declarations: [], diagnostics: [] };
  return wasm.parse(start, encoded.length, limit) ? found : null;
}

assert.deepEqual(parse("a { 9bad: 1; c\\6f lor: red !important; b { content: 'é' } }"), {
  declarations: [["color", "red"], ["content", "'é'"]],
  diagnostics: [["invalid-declaration", 4]],
});

const large = ".a > b { margin: 0 1.5em; background: url(x.png) }\n".repeat(20_000);
assert.equal(parse(large, 1 << 16), null);
assert.equal(parse(large).declarations.length, 40_000);
assert.equal(parse("a{b:" + "(".repeat(4095)).diagnostics.length, 4096);
assert.equal(parse("a{b:" + "(".repeat(4096)), null);
console.log("the module parses stylesheets");
