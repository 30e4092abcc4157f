// The package in Chromium: with no bundler, from a build by Vite, and from Vite's development server.

import assert from 'node:assert/strict';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import * as simdcss from 'simdcss';
import { build, createServer } from 'vite';

import { launch, open, packageFolder, serve } from './support/browser.mjs';

const browser = await launch();
after(() => browser.close());

const css = '.🌿\uD800 { color: 1px; b { mask: url(a.svg) } }';

function useAll({ parse, check, rewriteUrls }, css) {
  const declarations = Array.from(parse(css).declarations(), (it) => [
    it.name,
    it.value,
    it.span,
    it.verdict,
  ]);
  return [declarations, check(css, { validate: 'all' }), rewriteUrls(css, (url) => `b/${url}`)];
}

const onlyParse = ({ parse }, css) => parse(css).rules.at(0).selectors;
const validate = ({ parse }, css) => parse(css, { validate: 'all' }).diagnostics;
const onlyProperty = ({ Property }) => new Property('gap').longhands;

/** A project that has the package, and a page that calls `job` right after it imports `names`. */
function makeProject(context, job, names, { from = 'simdcss', before = '', head = '' } = {}) {
  const root = mkdtempSync(join(tmpdir(), 'simdcss-project-'));
  context.after(() => rmSync(root, { recursive: true, maxRetries: 10 }));
  for (const part of ['package.json', 'dist']) {
    cpSync(join(packageFolder, part), join(root, 'node_modules/simdcss', part), { recursive: true });
  }
  writeFileSync(join(root, 'package.json'), '{ "type": "module" }');
  writeFileSync(
    join(root, 'index.html'),
    `<!doctype html>${head}<script type="module" src="./main.js"></script>`,
  );
  const script = `${before} import { ${names} } from '${from}';
    try { window.result = JSON.stringify((${job})({ ${names} }, ${JSON.stringify(css)})); }
    catch (error) { window.result = JSON.stringify(error.message); }`;
  writeFileSync(join(root, 'main.js'), script);
  return root;
}

/** What the page at `url` found, and whether it fetched the module with the grammars. */
async function visit(context, url) {
  const { page, errors, responses } = await open(context, browser, url);
  assert.deepEqual(errors, []);
  const result = await (await page.waitForFunction(() => window.result)).jsonValue();
  const grammars = readFileSync(join(packageFolder, 'dist/wasm/grammars.js'), 'utf8');
  const scripts = await Promise.all(
    responses.filter((it) => it.url().includes('.js')).map((it) => it.text()),
  );
  return { result, hasGrammars: scripts.some((it) => it.includes(grammars.slice(16, -3))) };
}

async function visitBuild(context, root) {
  await build({ root, logLevel: 'error' });
  return visit(context, await serve(context, join(root, 'dist')));
}

const asInNode = (job, hasGrammars) => ({ result: JSON.stringify(job(simdcss, css)), hasGrammars });
const ALL = 'parse, check, rewriteUrls';

test('with an import map', async (context) => {
  const head =
    '<script type="importmap">{ "imports": { "simdcss": "./node_modules/simdcss/dist/index.js" } }</script>';
  const url = await serve(context, makeProject(context, useAll, ALL, { head }));
  assert.deepEqual(await visit(context, url), asInNode(useAll, true));
});

test('the core alone fetches no grammars, also in a browser with no quick base64', async (context) => {
  const options = {
    from: './node_modules/simdcss/dist/core.js',
    head: '<script>delete Uint8Array.fromBase64</script>',
  };
  const url = await serve(context, makeProject(context, onlyParse, 'parse', options));
  assert.deepEqual(await visit(context, url), asInNode(onlyParse, false));
});

test('from a build', async (context) => {
  assert.deepEqual(await visitBuild(context, makeProject(context, useAll, ALL)), asInNode(useAll, true));
  assert.deepEqual(
    await visitBuild(context, makeProject(context, onlyProperty, 'Property')),
    asInNode(onlyProperty, true),
  );
});

test('a build that only parses has no grammars, and says how to add them', async (context) => {
  assert.deepEqual(
    await visitBuild(context, makeProject(context, onlyParse, 'parse')),
    asInNode(onlyParse, false),
  );
  assert.match(
    (await visitBuild(context, makeProject(context, validate, 'parse'))).result,
    /add: import 'simdcss\/grammars'/,
  );
  const root = makeProject(context, validate, 'parse', { before: "import 'simdcss/grammars';" });
  assert.deepEqual(await visitBuild(context, root), asInNode(validate, true));
});

test('from the development server', async (context) => {
  const root = makeProject(context, useAll, ALL);
  const server = await createServer({ root, logLevel: 'error', server: { host: '127.0.0.1', port: 0 } });
  try {
    await server.listen();
    assert.deepEqual(await visit(context, server.resolvedUrls.local[0]), asInNode(useAll, true));
  } finally {
    await server.close();
  }
});
