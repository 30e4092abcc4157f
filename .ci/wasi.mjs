// Runs a program that was built for WASI: node wasi.mjs PROGRAM.wasm ARGUMENT...

import { readFile } from "node:fs/promises";
import { WASI } from "node:wasi";

const args = process.argv.slice(2);
const wasi = new WASI({ version: "preview1", args, env: process.env, returnOnExit: true });
// Rust's standard library names these, and Debian's C library for WASI lacks them.
const noThreads = () => {
  throw new Error("there are no threads");
};
const env = { pthread_join: noThreads, pthread_detach: noThreads };
const imports = { env, wasi_snapshot_preview1: wasi.wasiImport };
const { instance } = await WebAssembly.instantiate(await readFile(args[0]), imports);
process.exitCode = wasi.start(instance);
