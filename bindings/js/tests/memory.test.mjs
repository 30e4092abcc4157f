// Nothing is freed and nothing leaks. Limits, traps and callbacks leave the package usable.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import * as simdcss from 'simdcss';

const { Editor, LimitError, check, parse, rewriteUrls } = simdcss;

// The package makes its instances on first use, so these tests can watch them.
const memories = [];
let [loads, nextJobTraps, nextReplyIsTooLong] = [0, false, false];
const { Instance } = WebAssembly;
WebAssembly.Instance = function (module, imports) {
  const exports = { ...new Instance(module, imports).exports };
  const { job_load, job_selectors } = exports;
  memories.push(exports.memory);
  exports.job_load = (state) => {
    loads++;
    if (nextJobTraps) {
      nextJobTraps = false;
      exports.reserve(state, 2 ** 32 - 1);
    }
    return job_load(state);
  };
  exports.job_selectors = (state) => {
    const directory = job_selectors(state);
    // This word is the length of the first part. A real one of that size takes gigabytes to make.
    if (nextReplyIsTooLong) new Uint32Array(exports.memory.buffer, directory)[4] = 2 ** 29;
    nextReplyIsTooLong = false;
    return directory;
  };
  return { exports };
};

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

function bytesInUse() {
  // The first collection only starts to free the array buffers.
  collectGarbage();
  collectGarbage();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return memories.reduce((sum, memory) => sum + memory.buffer.byteLength, heapUsed + arrayBuffers);
}

const rules = (count) =>
  Array.from({ length: count }, (_, index) => `.a${index} { mask: url(${index}) }`).join('');

test('memory is flat over 100,000 parses in one synchronous loop', () => {
  const old = parse(rules(100));
  const loop = (times) => {
    for (let time = 0; time < times; time++) {
      const css = `.é${time} { top: ${time}px; mask: url(a) } ${' '.repeat(time % 500)}`;
      const sheet = parse(css);
      assert.equal(sheet.rules.at(0).block.at(0).values.at(0).number, time);
      if (time % 10 > 0) continue;
      rewriteUrls(css, () => 'b');
      check(css, { validate: 'all' });
      new Editor(old).remove(old.rules.at(0));
      assert.throws(() => parse(css, { maxDepth: 0 }), LimitError);
    }
  };
  loop(10_000);
  const before = bytesInUse();
  loop(100_000);
  assert.ok(bytesInUse() - before < 2e6, `${bytesInUse() - before} more bytes are in use`);
});

test('going round many old trees and their editors loads each only a few times', () => {
  const css = rules(2000);
  const sheets = Array.from({ length: 30 }, () => parse(css));
  const editors = sheets.map((sheet) => new Editor(sheet));
  loads = 0;
  for (let index = 0; index < 200; index++) {
    sheets.forEach((sheet, which) => {
      const rule = sheet.rules.at(index);
      assert.equal(rule.selectors[0].components[0].name, `a${index}`);
      editors[which].remove(rule);
    });
  }
  assert.ok(loads < 10 * sheets.length, `${loads} loads`);
  for (const editor of editors) assert.equal(editor.toText(), css.slice(css.indexOf('.a200 ')));
});

test('small parses between the calls on a large tree do not load it each time', () => {
  const sheet = parse(rules(20_000));
  loads = 0;
  for (const rule of sheet.rules) assert.ok(parse('a {}') && rule.selectors.length === 1);
  assert.ok(loads - 20_000 < 40, `${loads - 20_000} loads`);
});

test('the memory that a huge input took is given back after it, and its tree still works', () => {
  const huge = simdcss.tokenize(','.repeat(8 << 20));
  assert.equal(huge.length, 8 << 20);
  assert.ok(memories.some((it) => it.buffer.byteLength > 100e6));
  const instances = memories.length;
  parse('a {}');
  assert.equal(memories.length, instances + 1);
  assert.equal(huge.at(-1).column, 8 << 20);
});

test('so is the memory that check took, or a parse that was refused', () => {
  const css = ','.repeat(16 << 20);
  const calls = [
    [() => check(css), () => check('')],
    [() => assert.throws(() => parse(css + '('.repeat(5000)), LimitError), () => parse('')],
  ];
  for (const [huge, small] of calls) {
    small();
    huge();
    const instances = memories.length;
    small();
    assert.equal(memories.length, instances + 1);
  }
});

test('each limit is a LimitError that names its option', () => {
  const calls = [
    [() => parse('a {}', { maxSize: 3 }), /maxSize/],
    [() => parse('é {}', { maxSize: 4 }), /maxSize/],
    [() => check(new Uint8Array((256 << 20) + 1)), /maxSize/],
    [() => parse('a{'.repeat(4097)), /maxDepth/],
    [() => check('a { b: f(g()) }', { maxDepth: 2 }), /maxDepth/],
    [() => check('@layer a, b, c, d, e, f;', { validate: 'rules', maxSteps: 2 }), /maxSteps/],
  ];
  for (const [call, message] of calls)
    assert.throws(call, (it) => it instanceof LimitError && message.test(it.message));
  let values = simdcss.parseComponentValues('a').value;
  assert.throws(() => {
    for (;;) values = simdcss.parseComponentValues(values).value;
  }, /only 256 times/);
  assert.equal(parse('a {}').rules.length, 1);
});

test('the deepest nesting needs no deep stack', () => {
  const depth = 4000;
  const texts = [
    'a{'.repeat(depth),
    `a{top:${'calc('.repeat(depth)}1`,
    `${':is('.repeat(depth)}a${')'.repeat(depth)}{}`,
    `@media ${'('.repeat(depth)}${')'.repeat(depth)}{}`,
  ];
  for (const css of texts) {
    const sheet = parse(css);
    assert.ok(
      [...sheet.walk()].length >= depth && simdcss.serialize(sheet, { normalize: true }).length >= css.length,
    );
    assert.ok(
      Array.isArray(sheet.rules.at(0).selectors ?? []) && Array.isArray(check(css, { validate: 'all' })),
    );
  }
});

test('when memory runs out, earlier trees and editors still work', () => {
  const sheet = parse('a { top: 0 } b {}');
  const editor = new Editor(sheet);
  editor.remove(sheet.rules.at(1));
  nextJobTraps = true;
  assert.throws(() => parse('c {}'), { name: 'LimitError', message: /more memory/ });
  assert.deepEqual([sheet.rules.at(0).selectors[0].source, editor.toText()], ['a', 'a { top: 0 } ']);
});

test('a result that no string can hold is a LimitError', () => {
  const [rule] = parse('a {}').rules;
  nextReplyIsTooLong = true;
  assert.throws(() => rule.selectors, { name: 'LimitError', message: /longer than a string/ });
  assert.equal(rule.selectors[0].source, 'a');
});

test('a callback may throw, or call the package again', () => {
  const css = 'a { mask: url(1), url(2) }';
  const failure = new Error('mine');
  const fail = () => {
    throw failure;
  };
  const calls = [
    () => rewriteUrls(css, fail),
    () => simdcss.substitute('var(--a)', fail),
    () => simdcss.parseSupports('(a: b)').matchesWith(fail),
  ];
  for (const call of calls) assert.throws(call, (it) => it === failure);
  const nested = (url) => `${url}-${rewriteUrls(rules(20_000), (inner) => `${inner}/`).length > 0}`;
  assert.equal(rewriteUrls(css, nested), 'a { mask: url(1-true), url(2-true) }');
});
