// Chromium, and a server of static files on the loopback address.

import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { delimiter, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';

export const packageFolder = fileURLToPath(new URL('.', import.meta.resolve('simdcss/package.json')));

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

export function launch() {
  const executablePath = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync);
  assert.ok(executablePath, 'these tests need `chromium` on the PATH');
  return chromium.launch({ executablePath, args: FLAGS });
}

/** Serves `folder` until the test of `context` ends, and gives its URL. */
export async function serve(context, folder) {
  const server = createServer(async (request, response) => {
    const path = join(
      folder,
      new URL(request.url, 'http://127.0.0.1').pathname.replace(/\/$/, '/index.html'),
    );
    const body = await readFile(path).catch(() => null);
    response.writeHead(body ? 200 : 404, { 'content-type': TYPES[extname(path)] ?? 'text/plain' }).end(body);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  context.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/`;
}

/** Opens `url`. It gives the page, and lists that fill with its exceptions and with what it fetches. */
export async function open(context, browser, url) {
  const [page, errors, responses] = [await browser.newPage(), [], []];
  context.after(() => page.close());
  page.setDefaultTimeout(120_000);
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('response', (response) => responses.push(response));
  await page.goto(url);
  return { page, errors, responses };
}
