// Builds the package, and leaves its tarball in target/npm: node bindings/js/build.mjs
//
// It compiles the two WebAssembly modules and the TypeScript into dist/, and packs that.

import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const TARGET = 'wasm32-unknown-unknown';
const here = fileURLToPath(new URL('.', import.meta.url));
const repository = resolve(here, '../..');

function run(program, args, env = {}) {
  // On Windows npm is a script, which only a shell can start.
  const shell = process.platform === 'win32' && program === 'npm';
  execFileSync(program, args, { cwd: here, stdio: 'inherit', shell, env: { ...process.env, ...env } });
}

/** What `rustc --print` says, or undefined if that compiler is missing. */
function ask(rustc, ...question) {
  try {
    return execFileSync(rustc, ['--print', ...question], { encoding: 'utf8', stdio: 'pipe' }).trim();
  } catch {
    return undefined;
  }
}

/** A Cargo that can build for WebAssembly, and what it needs for that. */
function findToolchain() {
  if (existsSync(ask('rustc', 'target-libdir', '--target', TARGET) ?? '')) {
    return { cargo: 'cargo', args: [], flags: [], env: {} };
  }
  // Debian's Rust comes with the source of the standard library, which it compiles for the target.
  const sysroot = ask('/usr/bin/rustc', 'sysroot');
  if (sysroot && existsSync(join(sysroot, 'lib/rustlib/src/rust/library/core'))) {
    const env = { RUSTC: '/usr/bin/rustc', RUSTC_BOOTSTRAP: '1' };
    return { cargo: '/usr/bin/cargo', args: ['-Zbuild-std=core,alloc'], flags: ['-Clinker=wasm-ld'], env };
  }
  console.error(`No Rust here can build for WebAssembly. Run one of these, and then this again:
  rustup target add ${TARGET}
  sudo apt-get install rustc-web cargo-web rust-web-src lld   # on Debian 12`);
  process.exit(1);
}

/** Compiles one module into a JavaScript file that exports it as base64. */
function buildModule(toolchain, name, features) {
  const folder = join(repository, 'target/js');
  const args = ['build', '--locked', '--profile=wasm', `--target=${TARGET}`, `--target-dir=${folder}`];
  // The paths in the messages of panics would name the machine that built it.
  const cargoHome = process.env.CARGO_HOME ?? join(homedir(), '.cargo');
  const flags = [...toolchain.flags, '-Ctarget-feature=+simd128', `--remap-path-prefix=${cargoHome}=cargo`];
  const env = { ...toolchain.env, CARGO_ENCODED_RUSTFLAGS: flags.join('\x1f') };
  run(toolchain.cargo, [...args, ...toolchain.args, `--features=${features}`], env);

  const module = readFileSync(join(folder, TARGET, 'wasm/simdcss_js.wasm'));
  writeFileSync(join(here, `dist/wasm/${name}.js`), `export default '${module.toString('base64')}';\n`);
}

const toolchain = findToolchain();
if (!existsSync(join(here, 'node_modules/typescript'))) {
  run('npm', ['ci', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error']);
}
rmSync(join(here, 'dist'), { recursive: true, force: true });
mkdirSync(join(here, 'dist/wasm'), { recursive: true });
buildModule(toolchain, 'core', '');
buildModule(toolchain, 'grammars', 'grammars');
run(process.execPath, ['node_modules/typescript/bin/tsc']);
for (const licence of ['LICENSE-APACHE', 'LICENSE-MIT']) {
  copyFileSync(join(repository, licence), join(here, licence));
}

const destination = join(repository, 'target/npm');
rmSync(destination, { recursive: true, force: true });
mkdirSync(destination, { recursive: true });
run('npm', ['pack', '--loglevel=error', '--pack-destination=../../target/npm']);
