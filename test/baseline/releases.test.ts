// first-release.json is a project on which commit cb72695 ran `archlint init --yes --baseline`.
// second-release.json is what commit bda3586 wrote for the same sources.
import { expect, test } from 'vitest';
import { createSandbox } from '../git/repository.js';
import first from './first-release.json';
import second from './second-release.json';

test.each([
  ['first', first],
  ['second', { ...first, ...second }],
])('the configuration and the baseline that the %s release wrote open whole', (_, files) => {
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
