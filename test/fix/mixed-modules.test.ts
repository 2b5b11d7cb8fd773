import { expect, test } from 'vitest';
import { createProject } from '../support/project.js';
import { fixProject, readTree } from './support.js';

test('nothing moves out of a file that has imports and assigns to exports', async () => {
  const root = createProject({
    'package.json': { name: 'sample' },
    'id.ts': 'export const id = () => 1;\n',
    'groups.ts':
      "import { id } from './id';\nconst pads = require('./pads');\nexports.exists = () => true;\nexports.create = () => pads.make(id());\n",
    'pads.ts':
      "const groups = require('./groups');\nexports.make = (id: number) => id;\nexports.copy = () => groups.exists();\n",
  });
  const before = readTree(root)['groups.ts'];
  await fixProject(root, true);
  expect(readTree(root)['groups.ts']).toContain(before.split('\n')[2]);
});

test('an import that leads nowhere does not keep its user from moving', async () => {
  const root = createProject({
    'a.js':
      "import { b } from './b.js';\nimport { text } from './missing.js';\nexport const label = () => text;\nexport const a = () => [b(), b(), b(), a];\n",
    'b.js': "import { label } from './a.js';\nexport const b = () => [label(), label(), label(), b];\n",
  });
  expect((await fixProject(root)).filesOnCycles).toEqual({ before: 2, after: 0 });
});
