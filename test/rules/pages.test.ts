// Runs the examples on the page of each rule.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { BUILT_IN_RULES } from '../../rules/index.js';
import { exampleFiles } from '../support/examples.js';
import { findingsOf, lintFiles, REPOSITORY } from '../support/project.js';

test.each(BUILT_IN_RULES.map(({ name }) => name))('the examples of %s are what they say', async (name) => {
  const page = fs.readFileSync(path.join(REPOSITORY, 'rules', name, 'README.md'), 'utf8');
  const section = (title: string) => page.split(/^## /m).find((text) => text.startsWith(`${title}\n`)) ?? '';
  const shared = exampleFiles(section('Set-up'));
  expect(await findingsOf(name, { ...shared, ...exampleFiles(section('Bad')) })).toHaveLength(1);
  const good = await lintFiles(
    { ...shared, ...exampleFiles(section('Good')) },
    // The other pages show no package.json.
    {
      only: BUILT_IN_RULES.map((rule) => rule.name).filter(
        (other) => other === name || other !== 'undeclared-dependency',
      ),
    },
  );
  expect([good.findings, good.problems]).toEqual([[], []]);
  expect(section('When to leave it alone')).not.toBe('');
});
