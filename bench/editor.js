// The language server beside the native peers, and the ESLint plugin beside `import/no-cycle`.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { startEditor } from './language-server.js';
import { median, run } from './measure.js';
import { PEER_RUNS, REFERENCE_PEERS } from './peers.js';
import { installPeers, layOut, write } from './set-up.js';
import { printTable } from './table.js';

/** Longer than the server takes for typing, which it lets finish. */
const PAUSE_MS = 300;
const EDITS_PER_ROUND = 5;
const MEMORY_MARKS = [100, 250, 500, 750, 1000];

export async function measureEditor(project, rounds) {
  const [tools, folder] = [installPeers(), layOut(project)];
  await sleep(2500);
  const editor = await startEditor(project, folder);
  const times = new Map();
  const note = (name, { seconds }) => times.set(name, [...(times.get(name) ?? []), seconds]);
  const timeEdit = (edit) => sleep(PAUSE_MS).then(() => editor.time(edit));
  for (let round = 0; round < rounds; round++) {
    for (const peer of REFERENCE_PEERS)
      note(peer, run([path.join(tools, peer), ...PEER_RUNS[peer].args(project.sources)], folder));
    for (let edit = 0; edit < EDITS_PER_ROUND; edit++) {
      note('A function added', await timeEdit('addFunction'));
      note('A statement changed', await timeEdit('changeStatement'));
    }
    note('An import added', await timeEdit('addImport'));
    await timeEdit('removeAddedImports');
  }
  editor.stop();
  const reference = Math.min(...REFERENCE_PEERS.map((peer) => median(times.get(peer))));
  printTable(
    [`From an edit to its diagnostics, on ${project.name}`, 'Time'],
    [...times].map(([name, all]) => [name, `${median(all).toFixed(2)} s (${(median(all) / reference).toFixed(2)}×)`]),
  );
}

export async function measureMemory(project) {
  const editor = await startEditor(project, layOut(project));
  const megabytes = [];
  for (let edit = 1; edit <= MEMORY_MARKS.at(-1); edit++) {
    await editor.time(edit % 10 === 0 ? 'addFunction' : 'changeStatement');
    if (MEMORY_MARKS.includes(edit)) megabytes.push(`${editor.megabytes()} MB`);
  }
  editor.stop();
  printTable(['Edits', ...MEMORY_MARKS], [['Resident memory', ...megabytes]]);
}

/** One round: ESLint takes minutes. */
export function measurePlugin(project) {
  const [tools, folder] = [installPeers(), layOut(project)];
  const files = `['${project.sources}/**/*.{ts,tsx}']`;
  const configurations = {
    'No rule': ['', '{}'],
    '`import/no-cycle`': [
      "import plugin from 'eslint-plugin-import';",
      "{ plugins: { import: plugin }, rules: { 'import/no-cycle': ['error', { ignoreExternal: true }] }, settings: plugin.flatConfigs.typescript.settings }",
    ],
    'archlint, all rules, cold': [
      `import plugin from '${pathToFileURL(path.join(import.meta.dirname, '../dist/eslint.js'))}';`,
      'plugin.configs.recommended',
    ],
  };
  configurations['archlint, all rules, cached'] = configurations['archlint, all rules, cold'];
  const config = path.join(tools, '../../eslint.config.mjs');
  const rows = Object.entries(configurations).map(([name, [imports, settings]]) => {
    write(
      config,
      `import parser from '@typescript-eslint/parser'; ${imports}
      export default [{ files: ${files}, languageOptions: { parser }, linterOptions: { noInlineConfig: true } }, ${settings}];`,
    );
    const output = path.join(folder, 'node_modules/eslint.json');
    const args = ['--config', config, '--format', 'json', '--output-file', output, project.sources];
    const { seconds } = run([path.join(tools, 'eslint'), ...args], folder);
    if (imports && !/"ruleId":"(import\/no-cycle|archlint\/circular-import)"/.test(fs.readFileSync(output, 'utf8')))
      throw new Error(`${name} found no cycle, so its time says nothing.`);
    return { name, seconds };
  });
  printTable(
    [`ESLint on ${project.name}`, 'Time', 'Added'],
    rows.map(({ name, seconds }) => [name, `${seconds.toFixed(1)} s`, `${(seconds - rows[0].seconds).toFixed(1)} s`]),
  );
}
