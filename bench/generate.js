// Writes projects of any size, to measure growth on.
import path from 'node:path';
import { HOME, write } from './set-up.js';

/** Each file imports three later ones. With `isCyclic` they wrap around, so that all the files form one group. */
export function generateProject(size, isCyclic) {
  const project = path.join(HOME, `${isCyclic ? 'group' : 'acyclic'}-${size}`);
  const fileOf = (index) => `part${Math.floor(index / 100)}/module${index}`;
  write(path.join(project, 'package.json'), { type: 'module' });
  write(path.join(project, 'main.ts'), `import './${fileOf(0)}';\n`);
  for (let index = 0; index < size; index++) {
    const later = new Set([1, 2 + (index % 7), 10 + ((index * 31) % 90)].map((step) => index + step));
    const targets = [...later].filter((target) => isCyclic || target < size).map((target) => target % size);
    const imports = targets.map((target) => `import { run${target}, Part${target} } from '../${fileOf(target)}';\n`);
    const base = index % 50 === 0 && targets.length > 0 ? `extends Part${targets[0]} ` : '';
    const calls = targets.map((target) => `run${target}()`).join(', ');
    const body = `export function run${index}() { return [${calls}]; }\nexport class Part${index} ${base}{ size = 0; }\n`;
    write(path.join(project, `${fileOf(index)}.ts`), imports.join('') + body);
  }
  return project;
}

/** Each package has three files and depends on two others, through one `paths` table that all their tsconfigs extend. */
export function generateWorkspace(size) {
  const project = path.join(HOME, `workspace-${size}`);
  const put = (file, content) => write(path.join(project, file), content);
  const indexes = [...Array(size).keys()];
  const paths = indexes.flatMap((index) => [
    [`@bench/part${index}`, [`./packages/part${index}/src/index.ts`]],
    [`@bench/part${index}/*`, [`./packages/part${index}/src/*`]],
  ]);
  put('package.json', { private: true, workspaces: ['packages/*'] });
  put('tsconfig.base.json', { compilerOptions: { paths: Object.fromEntries(paths) } });
  put('tsconfig.json', { files: [], references: indexes.map((index) => ({ path: `packages/part${index}` })) });
  for (const index of indexes) {
    const folder = `packages/part${index}`;
    const targets = index === 0 ? [] : [...new Set([index - 1, index >> 1])];
    const dependencies = Object.fromEntries(targets.map((target) => [`@bench/part${target}`, '*']));
    const imports = targets.map((target) => `import { run${target} } from '@bench/part${target}';\n`).join('');
    const calls = targets.map((target) => `run${target}()`).join(', ');
    put(`${folder}/package.json`, { name: `@bench/part${index}`, main: 'dist/index.js', dependencies });
    put(`${folder}/tsconfig.json`, {
      extends: '../../tsconfig.base.json',
      compilerOptions: { outDir: 'dist', rootDir: 'src' },
      include: ['src'],
      references: targets.map((target) => ({ path: `../part${target}` })),
    });
    put(`${folder}/src/index.ts`, `export * from './run';\n`);
    put(`${folder}/src/run.ts`, `${imports}export function run${index}() { return [${calls}]; }\n`);
    put(`${folder}/src/run.test.ts`, `import { run${index} } from './run';\nrun${index}();\n`);
  }
  return project;
}
