import { expect, test } from 'vitest';
import { createProject, runCli } from '../../support/project.js';
import { SHOP } from '../diagram/samples.js';

test('the page is the same wherever the project lies, and carries its licences', () => {
  const [first, second] = [createProject(SHOP), createProject(SHOP)].map((root) => runCli(root, ['--format', 'html']));
  expect(first.status).toBe(1);
  expect(first.stdout).toBe(second.stdout);
  expect(first.stdout).toMatch(/@dagrejs\/dagre\n\nCopyright/);
});
