import { expect, test } from 'vitest';
import { createRepository } from './repository.js';

const FILES = {
  'main.js': "import './page.js';\nimport './other.js';",
  'page.js': "import './price.js';",
  'price.js': "import './round.js';",
  'round.js': '',
  'other.js': "import './look.css';",
  'look.css': '',
};

test('graph shows what a change touches, and all that depends on it', () => {
  const repository = createRepository().commit(FILES);
  const shown = (...flags: string[]) =>
    JSON.parse(repository.archlint('graph', '--format', 'json', ...flags).stdout).nodes.map(({ id }) => id);
  repository.stage({ 'price.js': "import './round.js';\nexport {};" }).write({ 'look.css': 'p {}' });
  expect(shown('--staged')).toEqual(['main.js', 'page.js', 'price.js']);
  expect(shown('--staged', '--distance', '1')).toEqual(['page.js', 'price.js']);
  expect(shown('--since', 'HEAD')).toEqual(['main.js', 'other.js', 'page.js', 'price.js']);
  expect(shown('--focus', 'look.css')).toEqual(['other.js']);
  repository.commit().git('rm', '-q', 'price.js');
  expect(shown('--staged')).toEqual(['main.js', 'page.js']);
});
