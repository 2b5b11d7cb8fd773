import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { install } from '../../support/install.js';
import { findProgram, needs } from '../../support/programs.js';
import { createProject, runCli, temporaryFolder, writeFiles } from '../../support/project.js';
import { ODD_NAMES, ODD_PROJECT, SHOP, shownAs } from './samples.js';

const DOT = findProgram('dot');
const NO_GRAPHVIZ = 'Graphviz is not installed: "dot" is not on the PATH.';
const ODD_LABELS = [...ODD_NAMES.map(shownAs), 'hub.js'].sort();

function textsIn(svg: string) {
  const named = { amp: '&', lt: '<', gt: '>', quot: '"' };
  const decode = (text: string) =>
    text.replace(/&(?:#(\d+)|(\w+));/g, (_, code, name) => named[name] ?? String.fromCodePoint(Number(code)));
  return [...svg.matchAll(/<text[^>]*>([^<]*)<\/text>/g)].map(([, text]) => decode(text).trim()).sort();
}

test('Graphviz reads our DOT, and draws odd file names as they are', (context) => {
  needs(context, DOT, NO_GRAPHVIZ);
  const input = runCli(createProject(ODD_PROJECT), ['graph', '--format', 'dot']).stdout;
  const svg = execFileSync(DOT, ['-Tsvg'], { input, encoding: 'utf8' });
  expect(textsIn(svg)).toEqual(ODD_LABELS);
  expect(svg.match(/class="edge"/g)).toHaveLength(ODD_NAMES.length);
});

test('an SVG has every file and import, whatever the names', (context) => {
  needs(context, DOT, NO_GRAPHVIZ);
  const root = createProject(ODD_PROJECT);
  expect(runCli(root, ['graph', '--image', 'out/graph.svg'])).toMatchObject({ status: 0, stdout: '' });
  const svg = fs.readFileSync(path.join(root, 'out/graph.svg'), 'utf8');
  expect(textsIn(svg)).toEqual(ODD_LABELS);
  expect(svg.match(/class="edge"/g)).toHaveLength(ODD_NAMES.length);
});

test('the installed package draws a PNG, with neither madge nor TypeScript beside it', (context) => {
  needs(context, DOT, NO_GRAPHVIZ);
  const root = createProject(SHOP);
  const args = [install(root), 'graph', '--cycles', '--image', 'graph.PNG'];
  execFileSync(process.execPath, args, { cwd: root, env: { ...process.env, NODE_PATH: '' }, stdio: 'pipe' });
  expect(fs.readFileSync(path.join(root, 'graph.PNG')).toString('latin1', 1, 4)).toBe('PNG');
});

test('says how to install Graphviz', () => {
  const { status, stderr } = runCli(createProject(SHOP), ['graph', '--image', 'graph.svg'], { PATH: '' });
  expect(status).toBe(2);
  expect(stderr).toContain('apt install graphviz');
  expect(stderr).not.toContain('madge');
});

test.skipIf(process.platform === 'win32')('passes on what a failing Graphviz says', () => {
  const programs = temporaryFolder();
  const script = '#!/bin/sh\n[ "$1" = -V ] && exit 0\necho "Error: out of memory" >&2\nexit 1\n';
  writeFiles(programs, { dot: script, gvpr: script });
  for (const name of ['dot', 'gvpr']) fs.chmodSync(path.join(programs, name), 0o755);
  expect(runCli(createProject(SHOP), ['graph', '--image', 'graph.svg'], { PATH: programs })).toEqual({
    status: 2,
    stdout: '',
    stderr: 'archlint: Graphviz could not draw graph.svg: Error: out of memory\n',
  });
});
