// Times the built package beside its peers: node bindings/js/bench/run.mjs [--job NAME] [--each] FOLDER...
//
// `jobs.mjs` has the jobs `names`, `texts` and `values`, and `load` gives the time to load and the sizes.
// With --each it also prints the ratios of each file.

import { execFileSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { brotliCompressSync, gzipSync } from 'node:zlib';

import { JOBS } from './jobs.mjs';

const ROUNDS = 5;
/** A small file is parsed again until one timing covers about this many characters. */
const LEAST_TIMED = 100_000;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const sum = (values) => values.reduce((total, value) => total + value, 0);
const geometricMean = (values) => Math.exp(sum(values.map(Math.log)) / values.length);

/** The stylesheets in `folder` that every parser takes. PostCSS throws at some errors. */
function readSheets(folder, parsers) {
  const names = readdirSync(folder).filter((name) => name.endsWith('.css'));
  return names.flatMap((name) => {
    const css = readFileSync(join(folder, name), 'utf8');
    for (const [parser, job] of parsers) {
      try {
        job(css);
      } catch (error) {
        console.log(`  left out ${name}, since ${parser} throws: ${error.message.split('\n')[0]}`);
        return [];
      }
    }
    return css ? [{ name, css }] : [];
  });
}

function milliseconds(job, css) {
  const times = Math.ceil(LEAST_TIMED / css.length);
  const started = performance.now();
  for (let time = 0; time < times; time++) globalThis.kept = job(css);
  return (performance.now() - started) / times;
}

function compare(jobName, folder, showEach) {
  console.log(`\n${jobName}, ${folder}`);
  const parsers = Object.entries(JOBS[jobName]);
  const sheets = readSheets(folder, parsers);
  // Each parser takes all files in its turn, so that it is the one that pays for its own garbage.
  const rounds = Array.from({ length: ROUNDS }, () =>
    parsers.map(([, job]) => sheets.map(({ css }) => milliseconds(job, css))),
  );
  const times = parsers.map((_, parser) =>
    sheets.map((_, sheet) => median(rounds.map((it) => it[parser][sheet]))),
  );
  const bytes = sum(sheets.map(({ css }) => Buffer.byteLength(css)));
  parsers.forEach(([name], parser) => {
    const ratios = times[parser].map((time, sheet) => time / times[0][sheet]);
    const speed = `  ${name.padEnd(9)}${(bytes / sum(times[parser]) / 1e3).toFixed(0).padStart(5)} MB/s`;
    if (parser === 0) return console.log(`${speed} over ${sheets.length} files`);
    const [whole, mean, least] = [
      sum(times[parser]) / sum(times[0]),
      geometricMean(ratios),
      Math.min(...ratios),
    ];
    console.log(
      `${speed}; simdcss is ${whole.toFixed(1)} times as fast (geometric mean ${mean.toFixed(1)}, least ${least.toFixed(1)})`,
    );
    if (showEach)
      sheets.forEach((sheet, index) =>
        console.log(`    ${ratios[index].toFixed(1).padStart(6)} ${sheet.name}`),
      );
  });
}

/** The time from before the import to the first result, each in a new process, and the size of the modules. */
function measureLoading() {
  const FIRST_CALLS = [
    ['simdcss/core', 'it.parse(css)'],
    ['simdcss', 'it.parse(css)'],
    ['simdcss', "it.check(css, { validate: 'all' })"],
    ['postcss', 'it.parse(css)'],
    ['css-tree', 'it.parse(css)'],
    ['css-tree/parser', 'it.default(css)'],
    ['@projectwallace/css-parser/parse', 'it.parse(css)'],
  ];
  console.log('\nload');
  for (const [name, call] of FIRST_CALLS) {
    const script = `const css = 'a { top: 0 }', started = performance.now(), it = await import('${name}');
      ${call}; console.log(String(performance.now() - started));`;
    const options = { cwd: new URL('.', import.meta.url), encoding: 'utf8' };
    const once = () => Number(execFileSync(process.execPath, ['--input-type=module', '-e', script], options));
    console.log(
      `  ${median(Array.from({ length: 9 }, once))
        .toFixed(0)
        .padStart(4)} ms  ${name}: ${call}`,
    );
  }
  for (const name of ['core', 'grammars']) {
    const file = readFileSync(new URL(`../dist/wasm/${name}.js`, import.meta.url));
    const [plain, gzip, brotli] = [file, gzipSync(file), brotliCompressSync(file)].map((it) =>
      Math.round(it.length / 1e3),
    );
    console.log(`  ${name}.js: ${plain} kB, ${gzip} kB with gzip, ${brotli} kB with Brotli`);
  }
}

const { values, positionals: folders } = parseArgs({
  options: { job: { type: 'string', multiple: true }, each: { type: 'boolean' } },
  allowPositionals: true,
});
const known = [...Object.keys(JOBS), 'load'];
const jobs = values.job ?? known;
if (jobs.some((job) => !known.includes(job) || (job !== 'load' && folders.length === 0))) {
  console.error(`usage: run.mjs [--job ${known.join('|')}] [--each] FOLDER...`);
  process.exit(2);
}
console.log(`${cpus()[0].model}, Node ${process.version}`);
for (const job of jobs) {
  if (job === 'load') measureLoading();
  else folders.forEach((folder) => compare(job, folder, values.each));
}
