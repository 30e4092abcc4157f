// The package as it is installed: its manifest, its types, and the examples in its manual.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

import { repository } from './support/command.mjs';

const here = fileURLToPath(new URL('.', import.meta.url));
const pathOf = (specifier) => fileURLToPath(import.meta.resolve(specifier));

function node(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: here, encoding: 'utf8' });
  assert.equal(status, 0, stdout + stderr);
  return stdout;
}

test('it has no dependencies and no scripts, and the version of the library', () => {
  const manifest = JSON.parse(readFileSync(pathOf('simdcss/package.json')));
  assert.deepEqual(
    Object.keys(manifest).filter((key) => /dependencies|scripts/i.test(key)),
    ['devDependencies'],
  );
  assert.ok(
    readFileSync(join(repository, 'Cargo.toml'), 'utf8').includes(`\nversion = "${manifest.version}"\n`),
  );
});

test('it exports these names and no others', async () => {
  const core = `AnPlusB AtRule Declaration EditError Editor Function LimitError Node Nodes QualifiedRule
    SimpleBlock Stylesheet Token TypedValueError Url escapeIdentifier escapeString escapeUrl parse parseAnPlusB
    parseBlockContents parseCommaSeparated parseComponentValue parseComponentValues parseDeclaration parseRule
    parseStylesheetContents rewriteUrls serialize tokenize`;
  const others = `Color Numeric Property check parseColor parseContainerQueries parseMediaQueries parseNumeric
    parseSupports substitute`;
  const namesOf = async (specifier) => Object.keys(await import(specifier)).sort();
  assert.deepEqual(await namesOf('simdcss/core'), core.split(/\s+/).sort());
  assert.deepEqual(await namesOf('simdcss'), `${core} ${others}`.split(/\s+/).sort());
  assert.deepEqual(await namesOf('simdcss/grammars'), []);
  await assert.rejects(import('simdcss/dist/engine.js'), { code: 'ERR_PACKAGE_PATH_NOT_EXPORTED' });
});

test('its types hold for a strict program without the DOM', () => {
  const flags = [
    '--ignoreConfig',
    '--noEmit',
    '--declaration',
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    '--lib',
    'es2022',
  ];
  node(pathOf('typescript/bin/tsc'), ...flags, 'support/program.mts');
});

test('each type that an export mentions is exported', () => {
  const [core, index] = ['simdcss/core', 'simdcss'].map((it) => pathOf(it).replace(/js$/, 'd.ts'));
  const program = ts.createProgram([core, index], {
    module: ts.ModuleKind.NodeNext,
    lib: ['lib.es2022.d.ts'],
  });
  const checker = program.getTypeChecker();
  const original = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const exportsOf = (path) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path))).map(original);

  for (const exported of [exportsOf(core), [...exportsOf(core), ...exportsOf(index)]]) {
    const missing = new Set();
    const visit = (node) => {
      const name = ts.isExpressionWithTypeArguments(node) ? node.expression : node.typeName;
      const type = name && original(checker.getSymbolAtLocation(name));
      if (type && !(type.flags & ts.SymbolFlags.TypeParameter) && !exported.includes(type)) {
        if (!program.isSourceFileDefaultLibrary(type.declarations[0].getSourceFile())) missing.add(type.name);
      }
      ts.forEachChild(node, visit);
    };
    exported.flatMap((it) => it.declarations).forEach(visit);
    assert.deepEqual([...missing], []);
  }
});

// In an example, each line that starts with `// →` is a line that it prints.
for (const page of [
  'README.md',
  'bindings/js/README.md',
  'docs/javascript.md',
  'docs/javascript-values.md',
]) {
  test(`the examples in ${page} print what they say`, () => {
    const examples = [...readFileSync(join(repository, page), 'utf8').matchAll(/^```js\n(.*?)^```/gms)];
    assert.ok(examples.length > 0);
    for (const [, code] of examples) {
      const expected = [...code.matchAll(/^\/\/ → (.*)$/gm)].map(([, line]) => `${line}\n`).join('');
      assert.equal(node('--input-type=module', '--eval', code), expected);
    }
  });
}
