import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { createProject, runCli } from '../../support/project.js';
import { ODD_NAMES, ODD_PROJECT, SHOP, shownAs, TANGLED_FOLDERS } from './samples.js';

const graph = (args: string[], files = SHOP) => runCli(createProject(files), ['graph', '--no-cache', ...args]);
const json = (args: string[], files = SHOP) => JSON.parse(graph(['--format', 'json', ...args], files).stdout);
const ids = (args: string[]) => json(args).nodes.map(({ id }) => id);
const lines = (args: string[]) => graph(args).stdout.split('\n').slice(0, -1);

describe('formats', () => {
  test('writes Mermaid by default, with no other program on the PATH', () => {
    const { status, stdout, stderr } = runCli(createProject(SHOP), ['graph', '--no-cache'], { PATH: '' });
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect(stdout).toMatchInlineSnapshot(`
      "flowchart LR
        n0["src/core/ids.ts"]
        n1["src/core/order.ts"]:::deferred
        n2["src/core/user.ts"]:::deferred
        n3["src/main.ts"]
        n4["src/ui/admin.ts"]
        n5["src/ui/page.ts"]
        n6["tools/seed.ts"]
        n1 --> n2
        n2 ==>|"step 1"| n1
        n3 -.->|"lazy"| n4
        n3 --> n5
        n4 --> n2
        n5 -.->|"type"| n0
        n5 --> n1
        classDef deferred fill:#deebff,stroke:#2563c9,color:#1c2330
        linkStyle 0 stroke:#2563c9
        linkStyle 1 stroke:#b0189b
      "
    `);
  });

  test('takes the format from the name of the output file', () => {
    const root = createProject(SHOP);
    const { stdout, stderr } = runCli(root, ['graph', '--cycles', '--output', 'out/cycles.dot']);
    expect({ stdout, stderr }).toEqual({
      stdout: '',
      stderr: 'Graph of 2 nodes and 2 edges written to out/cycles.dot.\n',
    });
    expect(fs.readFileSync(path.join(root, 'out/cycles.dot'), 'utf8')).toMatchInlineSnapshot(`
      "digraph imports {
        rankdir=LR;
        node [shape="box", style="rounded,filled", height="0.3", color="#768191", fillcolor="#f6f8fa", fontname="Helvetica", fontcolor="#1c2330", fontsize="11"];
        edge [color="#768191", arrowsize="0.7", fontname="Helvetica", fontcolor="#1c2330", fontsize="9"];
        "src/core/order.ts" [color="#2563c9", fillcolor="#deebff"];
        "src/core/user.ts" [color="#2563c9", fillcolor="#deebff"];
        "src/core/order.ts" -> "src/core/user.ts" [color="#2563c9"];
        "src/core/user.ts" -> "src/core/order.ts" [label="step 1", color="#b0189b", penwidth="2"];
      }
      "
    `);
  });

  test('JSON has the lines and names of each import, and the cycles', () => {
    const { edges, cycles } = json([]);
    const [from, to] = ['src/ui/page.ts', 'src/core/order.ts'];
    expect(edges).toContainEqual({
      from,
      to,
      kind: 'load',
      imports: [{ from, to, line: 2, specifier: '../core/order', kind: 'load', names: ['order', 'total'], cut: false }],
    });
    expect(cycles).toEqual([{ files: ['src/core/order.ts', 'src/core/user.ts'], risk: 'deferred' }]);
  });

  test('Mermaid labels hold no syntax, and decode to the file names', () => {
    const labels = [...graph([], ODD_PROJECT).stdout.matchAll(/^ {2}n\d+\["(.*)"\]$/gm)].map(([, label]) => label);
    for (const label of labels) expect(label.replace(/#\d+;/g, '')).not.toMatch(/["<>&#`%$*\\[\]|:]|__/);
    const decoded = labels.map((label) => label.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(Number(code))));
    expect(decoded.sort()).toEqual([...ODD_NAMES.map(shownAs), 'hub.js'].sort());
  });

  test('problems go to stderr and into the JSON', () => {
    const { status, stdout, stderr } = graph(['--format', 'json'], { 'a.js': `import './gone.js';` });
    expect(status).toBe(0);
    expect(stderr).toContain('The analysis is incomplete: 1 problem.\n  a.js:1  Cannot find "./gone.js".');
    expect(JSON.parse(stdout).problems).toMatchObject([{ kind: 'unresolved-import', file: 'a.js' }]);
  });
});

describe('narrowing', () => {
  test('to paths', () =>
    expect(ids(['src/ui', 'tools'])).toEqual(['src/ui/admin.ts', 'src/ui/page.ts', 'tools/seed.ts']));

  test('to the cycles that touch a path, each whole', () => {
    expect(ids(['--cycles', 'src/core/user.ts'])).toEqual(['src/core/order.ts', 'src/core/user.ts']);
    expect(ids(['--cycles', 'src/ui'])).toEqual([]);
  });

  test('type imports close a cycle only when asked for', () => {
    const files = {
      'a.ts': `import type { B } from './b';\nexport const a: B = 1;`,
      'b.ts': `import { a } from './a';\nexport type B = number;\nconsole.log(a);`,
    };
    expect(graph(['--cycles'], files)).toEqual({ status: 0, stdout: 'flowchart LR\n', stderr: 'No cycles.\n' });
    expect(json(['--cycles', '--kinds', 'load,type'], files).cycles).toMatchObject([{ files: ['a.ts', 'b.ts'] }]);
  });

  test('to the neighbours of a file', () => {
    expect(ids(['--focus', 'src/ui/admin.ts'])).toEqual(['src/core/user.ts', 'src/main.ts', 'src/ui/admin.ts']);
    // page.ts is two imports away only by way of a change of direction.
    expect(ids(['--focus', 'src/ui/admin.ts', '--distance', '2', '--kinds', 'load'])).toEqual([
      'src/core/order.ts',
      'src/core/user.ts',
      'src/ui/admin.ts',
    ]);
  });

  test('to a folder depth', () =>
    expect(graph(['--depth', '2']).stdout).toMatchInlineSnapshot(`
    "flowchart LR
      n0["src/core/ (3 files)"]:::deferred
      n1["src/main.ts"]
      n2["src/ui/ (2 files)"]
      n3["tools/seed.ts"]
      n1 -->|"2"| n2
      n2 -->|"3"| n0
      classDef deferred fill:#deebff,stroke:#2563c9,color:#1c2330
    "
  `));
});

describe('lists', () => {
  test('orphans and leaves', () => {
    expect(lines(['--orphans'])).toEqual(['src/main.ts', 'tools/seed.ts']);
    expect(lines(['--leaves'])).toEqual(['src/core/ids.ts', 'tools/seed.ts']);
    expect(json(['--orphans', '--leaves'])).toEqual({ version: 1, files: ['tools/seed.ts'], problems: [] });
  });

  test('a file imported from outside the paths is no orphan', () => expect(lines(['--orphans', 'src/ui'])).toEqual([]));

  test('dependents, direct or all', () => {
    expect(lines(['--dependents', 'src/core/user.ts'])).toEqual(['src/core/order.ts', 'src/ui/admin.ts']);
    expect(lines(['--dependents', 'src/core', '--distance', 'all'])).toEqual([
      'src/main.ts',
      'src/ui/admin.ts',
      'src/ui/page.ts',
    ]);
  });

  test('a drawing of dependents has the file that they import', () => {
    expect(graph(['--dependents', 'src/core/ids.ts', '--format', 'dot']).stdout).toContain(
      '"src/ui/page.ts" -> "src/core/ids.ts"',
    );
  });
});

test.each([
  [['--focus', 'nope.ts'], 'Cannot open nope.ts: no such file or folder.'],
  [['--dependents', 'package.json'], 'package.json is not in the graph'],
  [['--depth', '0'], 'It must be a whole number, 1 or more.'],
  [['--kinds', 'types'], 'The kinds are load, lazy, type.'],
  [['--distance', '2'], '--distance needs --focus or --dependents, or --since or --staged.'],
  [['--cycles', '--kinds', 'type'], 'Use --kinds load,type.'],
  [['--image', 'out.gif'], 'the name must end in .svg or .png'],
  [['--output', 'out.svg'], 'To draw out.svg, use --image.'],
])('refuses %j', (args, message) => {
  expect(graph(args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test('marks a cycle of folders, where its rule is on', () => {
  expect(graph(['--cycles', '--depth', '1'], TANGLED_FOLDERS).stdout).toMatchInlineSnapshot(`
    "flowchart LR
      n0["cart/ (3 files)"]
      n1["users/ (2 files)"]
      n0 -->|"2"| n1
      n1 ==>|"1, type, against 1"| n0
      linkStyle 0,1 stroke:#6f42c1
    "
  `);
  expect(json([], TANGLED_FOLDERS).packageCycles).toEqual([{ units: ['cart', 'users'] }]);
  expect(json([], { ...TANGLED_FOLDERS, 'archlint.config.json': null })).not.toHaveProperty('packageCycles');
});
