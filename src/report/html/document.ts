import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { packageFile } from '../../base/installation.js';
import type { Format } from '../context.js';
import { summaryLine } from '../summary.js';
import { collectPageData } from './collect.js';

/** One page that holds its data, script and style. The script is ./page/, built by scripts/page.js. */
export const formatHtml: Format = async (report, context) => {
  const data = collectPageData(report, await context.loadGraph(), context);
  const script = fs.readFileSync(packageFile('dist/page/page.js'), 'utf8');
  const style = fs.readFileSync(packageFile('dist/page/page.css'), 'utf8');
  // The browser then refuses every request, and every script but ours.
  const policy = `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}; img-src data:`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${escapeText(data.title)} · archlint</title>
<style>${style}</style>
</head>
<body>
<noscript><p>${summaryLine(report)} The rest of this report needs JavaScript.</p></noscript>
<script type="application/json" id="data">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>
`;
};

function hashOf(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}

function escapeText(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
}
