// The package's page, served as static files.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';

import { launch, open, packageFolder, serve } from './support/browser.mjs';

const browser = await launch();
after(() => browser.close());

async function openPage(context) {
  const opened = await open(context, browser, `${await serve(context, packageFolder)}page/`);
  await opened.page.getByText(/^Parsed/).waitFor();
  return opened;
}

const selection = (page) => page.$eval('#css', (it) => it.value.slice(it.selectionStart, it.selectionEnd));

function drop(page, bytes) {
  return page.evaluate((numbers) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(numbers)], 'a.css'));
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  }, Array.from(bytes));
}

test('pasted text gives its tree, its diagnostics at their places, and the time', async (context) => {
  const { page, errors, responses } = await openPage(context);
  await page.fill('#css', '.🌿 {\n  *zoom: 1; top: red }');
  await page.getByText(/^Parsed 28 characters in .*\d ms: 1 top-level rule, 1 diagnostic/).waitFor();
  await page.locator('#tree').getByText('top: red').click();
  await page.locator('#tree li li li').getByText('ident').click();
  assert.equal(await selection(page), 'red');
  await page.locator('#diagnostics').getByText('2:3').click();
  assert.match(await selection(page), /^\*/);

  const hasGrammars = () => responses.some((it) => it.url().endsWith('wasm/grammars.js'));
  assert.ok(!hasGrammars());
  await page.selectOption('#level', 'all');
  await page.getByText('error[rejected-declaration]').waitFor();
  assert.ok(hasGrammars());
  assert.deepEqual(errors, []);
});

test('a level that is chosen while the grammars are fetched is the one that is shown', async (context) => {
  const { page } = await openPage(context);
  const request = new Promise((resolve) => page.route('**/wasm/grammars.js', resolve));
  await page.selectOption('#level', 'all');
  const held = await request;
  await page.selectOption('#level', 'parse');
  await page.$eval('#status', (it) => it.replaceChildren());
  await held.continue();
  assert.match(await page.getByText(/^Parsed/).textContent(), /ms: 2 top-level rules, 1 diagnostic/);
});

test('the text has its line numbers, and a mark under each diagnostic', async (context) => {
  const { page } = await openPage(context);
  const long = `a { content: "${'wraps\t'.repeat(60)}" }\r\n`.repeat(20);
  await page.setInputFiles('#file', {
    name: 'a.css',
    mimeType: 'text/css',
    buffer: Buffer.from(`${long}\r.🌿 { *zoom: 1 }\n`),
  });
  await page.getByText(/21 top-level rules, 1 diagnostic/).waitFor();
  assert.equal(await page.getAttribute('#backdrop div.error', 'data-line'), '22');
  await page.locator('#diagnostics').getByText('22:6').click();
  assert.equal(await page.textContent('#backdrop mark'), await selection(page));
  // The two have broken their lines alike, and have scrolled together.
  await page.waitForFunction(() => document.querySelector('#backdrop').scrollTop > 0);
  const heights = await page.$$eval('#backdrop, #css', (both) => both.map((it) => it.scrollHeight));
  assert.ok(Math.abs(heights[0] - heights[1]) < 2, `${heights}`);
});

test('of a long file, the part around a place is shown', async (context) => {
  const { page } = await openPage(context);
  const buffer = Buffer.from(`${'.🌿 { top: 0 }\r\n'.repeat(30_000)}a { *zoom: 1 }`);
  await page.setInputFiles('#file', { name: 'a.css', mimeType: 'text/css', buffer });
  await page.getByText(/30,001 top-level rules, 1 diagnostic/).waitFor();
  assert.ok((await page.isVisible('#partial')) && (await page.inputValue('#css')).length < 50_000);
  await page.locator('#diagnostics').getByText('30001:5').click();
  assert.equal(await selection(page), '*zoom: 1');
  assert.equal(await page.getAttribute('#backdrop div.error', 'data-line'), '30001');
  await page.fill('#css', 'a {}');
  await page.getByText(/1 top-level rule,/).waitFor();
  assert.ok(await page.isHidden('#partial'));
});

test('a dropped file is read in its encoding, and its places are right past CRLF', async (context) => {
  const { page } = await openPage(context);
  await drop(page, Buffer.from('@charset "latin1";\r\n\r\n.caf\xE9 {}', 'latin1'));
  await page.getByText(/of windows-1252/).waitFor();
  await page.locator('#tree').getByText('qualified-rule').click();
  assert.equal(await selection(page), '.café {}');
});

test('text from a stylesheet stays text', async (context) => {
  const { page, responses } = await openPage(context);
  const [fetched, markup] = [responses.length, '</textarea></style><img src=a.png><b id=injected>'];
  await page.fill('#css', `[a="${markup}"] { ${markup} } body { display: none }`);
  await page.getByText(/2 top-level rules, 1 diagnostic/).waitFor();
  assert.ok((await page.textContent('#tree')).includes(markup));
  assert.equal(await page.locator('img, #injected, style').count(), 0);
  assert.ok(await page.isVisible('#tree'));
  assert.equal(responses.length, fetched);
});

test('a long list grows on request, and a limit is shown', async (context) => {
  const { page } = await openPage(context);
  await page.fill('#css', '('.repeat(5000));
  await page.getByText(/^LimitError: .*maxDepth/).waitFor();
  await page.fill('#css', 'a{}'.repeat(250));
  await page.getByText('Show more').click();
  assert.equal(await page.locator('#tree > li').count(), 250);
});
