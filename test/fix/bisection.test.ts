import { expect, onTestFinished, test, vi } from 'vitest';
import { bisect } from '../../src/fix/verify/bisection.js';
import { Verifier } from '../../src/fix/verify/try-out.js';
import { createProject } from '../support/project.js';
import { fixProject } from './support.js';

async function search(culprits: string[], showsFile: boolean) {
  const refused = [];
  let trials = 0;
  const attempt = (fixes) => {
    trials++;
    const bad = fixes.filter(({ files }) => culprits.includes(files[0]));
    return Promise.resolve({
      fixes,
      failures: bad.map(({ files }) => ({ reason: '', files: showsFile ? files : [] })),
    });
  };
  const all = Array.from({ length: 16 }, (_, index) => ({ files: [`${index}.js`] }));
  await bisect(await attempt(all), attempt, ({ files }) => refused.push(...files));
  return { refused, trials };
}

test.each(['0.js', '8.js', '15.js'])('%s is found among 16 fixes, sooner if the failure points at it', async (file) => {
  expect(await search([file], false)).toEqual({ refused: [file], trials: 9 });
  expect(await search([file], true)).toEqual({ refused: [file], trials: 3 });
});

test('each of several culprits is found', async () => {
  expect((await search(['3.js', '12.js'], false)).refused).toEqual(['3.js', '12.js']);
});

test('in a large group, a cut that no failure points at is found, and the others are made', async () => {
  const names = [...'abcdefgh'];
  const root = createProject({
    'index.js': [...names, 'one'].map((name) => `export * from './${name}.js';\n`).join(''),
    'one.js': 'export const one = 1;\n',
    ...Object.fromEntries(
      names.map((name) => [`${name}.js`, `import { one } from './index.js';\nexport const ${name} = () => one;\n`]),
    ),
  });
  const check = vi
    .spyOn(Verifier.prototype, 'check')
    .mockImplementation((_, version, draft) =>
      Promise.resolve({ version, failures: draft.contents.has('f.js') ? [{ reason: 'it fails', files: [] }] : [] }),
    );
  onTestFinished(() => check.mockRestore());
  const { fixed, declined } = await fixProject(root);
  expect(fixed.map(({ file }) => file[0]).join('')).toBe('abcdegh');
  expect(declined).toMatchObject([{ file: 'f.js', reason: 'it fails' }]);
  expect(check.mock.calls[0][2].contents.size).toBe(8);
});
