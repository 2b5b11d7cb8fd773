import { expect, test } from 'vitest';
import { computedLoadsIn, endOfGlob } from '../../src/fix/fixed-loads.js';

const mayReach = (text: string, file: string) =>
  computedLoadsIn('loader.js', `import path from 'node:path';\n${text}`).mayReach(file);

test.each([
  ['require(`../packages/${name}/package.json`)', 'packages/a/rate.ts', false],
  ["require('./locales/' + name + '.json')", 'locales/en.js', false],
  ['import(`./${name}.css`)', 'a.ts', false],
  ['import(`./${name}/index.js`)', 'a/rate.ts', false],
  ['import(`./${name}/index.js`)', 'a/index.ts', true],
  ['import(`./${name}.js?v=1`)', '.hidden/a.tsx', true],
  ['import(`./${name}`)', 'a.js', true],
  ['require(`${theme}/theme`)', 'theme/index.js', true],
  ['require(`./${name}.locale`)', 'en.locale.js', true],
  ['require(`./${name}/../lib/[id].js`)', 'lib/[id].js', true],
  ["require('./' + name || other + '.json')", 'a.js', true],
  ['require(`./${name}.json`.replace(/on$/, ""))', 'a.js', true],
  ["const at = (name) => path.resolve(top, name); require(at('package.json'))", 'a.js', false],
  ["const at = (name) => path.resolve(name, last); require(at('package.json'))", 'a.js', true],
  ["const found = require.resolve('a/package.json'); require(found)", 'a.js', false],
  ["require(path.dirname(top + '/package.json'))", 'a.js', true],
  ["require(path.join(top, '..'))", 'a.js', true],
  ["let name = 'package.json'; name = other; require(name)", 'a.js', true],
  ['const a = b, b = a; require(a)', 'a.js', true],
  ["require('fs'); require(`${name}.json`)", 'a.js', false],
  ['require(`${name}.json`); require(name)', 'a.js', true],
  ["require(`${name}.json`); require('require-dir')('lib')", 'a.js', true],
])('%s may load %s: %s', (load, file, expected) => {
  expect(mayReach(load, file)).toBe(expected);
});

test.each([
  ['**/*.entity{.ts,.js}', 'src/user.entity.ts', true],
  ['**/*.entity{.ts,.js}', 'src/user.ts', false],
  ['*{.js,.ts}', 'a.ts', true],
  ['*.@(js|ts)', 'a.ts', true],
  ['**/*.scss', 'a.js', false],
  ['**/{*.js,*.json}', 'a.js', true],
  ['*.${extension}', 'a.js', true],
  ['**/models', 'models/a.js', true],
  ['**', 'a.js', true],
])('the glob %s may match %s: %s', (glob, file, expected) => {
  expect(endOfGlob(glob)(file)).toBe(expected);
});
