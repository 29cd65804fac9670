// npm run bench:report -- CORPUS [--project arinc] [--effort default] [--runs 5] [--cache-dir FOLDER]
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import type { Page } from 'playwright-core';
import { launchChromium, noChromium } from '../test/support/browser.js';
import { CLI, corpusSources, median, secondsOf, writeProject } from './support/measure.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    project: { type: 'string', default: 'arinc' },
    effort: { type: 'string', default: 'default' },
    runs: { type: 'string', default: '5' },
    'cache-dir': { type: 'string' },
  },
});
const [corpus] = positionals;
if (!corpus)
  throw new Error(
    'Usage: npm run bench:report -- CORPUS [--project arinc] [--effort default] [--runs 5] [--cache-dir FOLDER]',
  );
if (noChromium) throw new Error(noChromium);

const runs = Number(values.runs);
const folder = writeProject(corpusSources(corpus, values.project));
const file = join(folder, 'report.html');

function writeReport(): void {
  const cache = values['cache-dir'] ?? join(folder, '.rodin-build');
  const args = [CLI, 'report', folder, '--out', file, '--effort', values.effort, '--cache-dir', cache];
  const { status } = spawnSync(process.execPath, args, { stdio: ['ignore', 'ignore', 'inherit'] });
  if (status !== 0 && status !== 1) throw new Error(`The report ended with ${status}`);
}

/** From the start of the navigation until a frame with the view in it has been drawn and the page is idle again. */
async function millisecondsUntilUsable(page: Page, place: string): Promise<{ clock: number; processor: number }> {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Performance.enable');
  await page.addInitScript(`window.usable = new Promise((resolve) => {
    new MutationObserver(() => {
      if (document.querySelector('main h1')) requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
    }).observe(document, { childList: true, subtree: true });
  })`);
  await page.goto(pathToFileURL(file).href + place);
  const clock = await page.evaluate<number>('window.usable');
  const { metrics } = await devtools.send('Performance.getMetrics');
  return { clock, processor: 1000 * metrics.find(({ name }) => name === 'ProcessTime')!.value };
}

/** The address of the component with the most obligations, in a view that lists components. */
async function largestIn(page: Page, view: string): Promise<string> {
  await page.goto(`${pathToFileURL(file).href}#${view}`);
  await page.waitForSelector(`#components a[href^="#${view}"]`);
  const links = await page
    .locator('#components a:has(small)')
    .evaluateAll((all) => all.map((link) => [link.getAttribute('href')!, link.lastChild!.textContent!] as const));
  const size = (share: string): number => Number(share.split('/')[1]!.replaceAll(',', ''));
  return links.sort((a, b) => size(b[1]) - size(a[1]))[0]![0];
}

writeReport();
const writing = median(Array.from({ length: runs }, () => secondsOf(writeReport)));
console.log(`size: ${(statSync(file).size / 1e6).toFixed(2)} MB`);
console.log(`written from a warm cache in ${writing.toFixed(2)} s`);

const browser = await launchChromium();
try {
  const scout = await browser.newPage();
  const places = ['#overview', '#obligations', await largestIn(scout, 'model'), await largestIn(scout, 'matrix')];
  await scout.close();
  console.log(`usable in Chromium ${browser.version()}, median of ${runs} loads in a new context:`);
  for (const place of places) {
    const times = [];
    while (times.length < runs) {
      const page = await browser.newPage();
      times.push(await millisecondsUntilUsable(page, place));
      await page.close();
    }
    const [clock, processor] = [median(times.map((time) => time.clock)), median(times.map((time) => time.processor))];
    console.log(`  ${clock.toFixed(0).padStart(5)} ms (${processor.toFixed(0)} ms of the renderer's CPU)  ${place}`);
  }
} finally {
  await browser.close();
}
