import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import type { ReportData } from './data.js';

/** The report as one file that needs no network. Its data is gzip in base 64, so no user's text can be taken for markup. */
export function reportPage(data: ReportData): string {
  const packed = gzipSync(JSON.stringify(data)).toString('base64');
  return page(`<script id="data" type="application/gzip">${packed}</script>`, "'none'");
}

/** The same page without data, which it asks of the daemon that served it. */
export function livePage(): string {
  return page('', "'self'");
}

function page(dataBlock: string, connections: string): string {
  const [script, styles] = [asset('page.js'), asset('page.css')];
  const policy = [
    "default-src 'none'",
    `script-src ${hashSource(script)}`,
    `style-src ${hashSource(styles)}`,
    'img-src data:',
    `connect-src ${connections}`,
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<title>Proof report</title>
<link rel="icon" href="data:,">
<style>${styles}</style>
</head>
<body>
<noscript><p class="empty">This proof report needs JavaScript. It uses no network.</p></noscript>
${dataBlock}
<script type="module">${script}</script>
</body>
</html>
`;
}

function asset(name: string): string {
  return readFileSync(new URL(import.meta.resolve(`#dist/${name}`)), 'utf8').trim();
}

function hashSource(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}
