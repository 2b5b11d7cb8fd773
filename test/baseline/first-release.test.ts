// first-release.json is a project on which commit cb72695 ran `archlint init --yes --baseline`.
import { expect, test } from 'vitest';
import { createSandbox } from '../git/repository.js';
import files from './first-release.json';

test('the configuration and the baseline that the first release wrote open whole', () => {
  const project = createSandbox(files);
  expect(project.report()).toMatchObject({
    status: 0,
    summary: { files: 6 },
    findings: [],
    problems: [],
    notices: [],
    baseline: { accepted: 7, repaired: [] },
  });
  project.archlint('baseline');
  expect(project.read('archlint-baseline.json')).toBe(files['archlint-baseline.json']);
});
