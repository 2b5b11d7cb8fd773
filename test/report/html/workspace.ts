import type { Files } from '../../support/project.js';

export const PARTS = Array.from({ length: 40 }, (_, index) => `part${index}`);
export const UI = 'packages/ui/src';
export const MATHS = 'packages/core/src/tools/maths.ts';

const staticClass = (name: string) => `export class ${name} {\n  static run() {}\n}`;
const readerOf = (name: string, value: string, file: string) =>
  `import { ${value} } from './${file}';\nexport const ${name} = () => ${value};`;

/**
 * Two packages that import each other. In ui, 45 files form one group: the parts take `theme` from app.ts, and the
 * menu and the dialog each have a child that reads their constant. In core, a.ts and b.ts crash at load.
 */
export const WORKSPACE: Files = {
  'package.json': { name: 'mono', workspaces: ['packages/*'] },
  'archlint.config.json': { rules: { 'package-cycle': 'warn' } },
  'packages/ui/package.json': { name: '@shop/user-interface', main: 'src/app.ts' },
  [`${UI}/app.ts`]: [
    ...[...PARTS, 'menu', 'dialog'].map((name) => `import { ${name} } from './${name}';`),
    `export const theme = 'dark';`,
    `export const app = () => [${PARTS.join(', ')}, menu, dialog];`,
  ].join('\n'),
  ...Object.fromEntries(PARTS.map((name) => [`${UI}/${name}.ts`, readerOf(name, 'theme', 'app')])),
  ...Object.fromEntries(
    ['menu', 'dialog'].flatMap((name) => [
      [
        `${UI}/${name}.ts`,
        `import { theme } from './app';\nimport { item } from './${name}-item';\nexport const ${name}Width = 1;\nexport const ${name} = () => [theme, item];`,
      ],
      [`${UI}/${name}-item.ts`, readerOf('item', `${name}Width`, name)],
    ]),
  ),
  [`${UI}/format.ts`]: `import '@shop/core';\n${staticClass('Format')}`,
  'packages/core/package.json': { name: '@shop/core', main: 'src/a.ts' },
  'packages/core/src/a.ts': `import { b } from './b';\nexport const a = 1;\nexport const get = () => b;`,
  'packages/core/src/b.ts': `import { a } from './a';\nexport const b = a + 1;`,
  'packages/core/src/view.ts': `import '@shop/user-interface';`,
  'packages/core/build.ts': 'export {};',
  [MATHS]: staticClass('Maths'),
};
