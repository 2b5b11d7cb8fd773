import fs from 'node:fs';
import path from 'node:path';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { lintFiles, REPOSITORY } from '../support/project.js';

const CODE = { 'src/a.js': "import './a.js';", 'legacy/tools.js': 'export class Tools { static a() {} }' };
const levels = ({ findings }) => findings.map(({ rule, severity }) => `${severity} ${rule}`);
const withConfig = (config: object | string, options = {}) =>
  lintFiles({ ...CODE, 'archlint.config.json': config }, options);

/** Every key that a released version accepts. Later versions must go on reading it. */
const RELEASED = {
  $schema: './node_modules/archlint/dist/schema.json',
  include: ['src', 'legacy'],
  exclude: ['**/*.generated.js'],
  entries: ['src/a.js'],
  alias: { '@': './src', '~/*': ['./src/*'] },
  layers: [{ name: 'app', files: ['src/**'], imports: [], owns: ['pg'], isolated: false }],
  plugins: [],
  rules: {
    'circular-import': ['warn', { include: ['type', 'lazy'], minRisk: 'deferred' }],
    'mutable-singleton': ['error', { allow: ['cache', 'registry'] }],
    'import-side-effect': [
      'warn',
      { calls: [{ from: 'bus', names: ['open'], opens: 'connection' }], allow: ['timer'] },
    ],
    'monkey-patch': ['warn', { allow: ['window.*'] }],
    'test-switch': ['warn', { allowIn: ['src/env.js'] }],
    'layer-boundary': ['error', { allowTypes: true }],
    'hardwired-dependency': ['warn', { wiring: ['src/app.js'], allow: ['Clock'], calls: [] }],
    'load-order': ['error'],
  },
  overrides: [{ files: 'legacy/**', rules: { 'static-only-class': 'error' } }],
};

describe('settings', () => {
  test('a released configuration is read whole, and fits the JSON schema', async () => {
    expect(levels(await withConfig(RELEASED))).toEqual(['warning circular-import', 'error static-only-class']);
    const fits = new Ajv().compile(JSON.parse(fs.readFileSync(path.join(REPOSITORY, 'dist/schema.json'), 'utf8')));
    expect(fits(RELEASED)).toBe(true);
    expect(fits({ rules: { 'circular-import': ['warn', { minRisk: 'high' }] } })).toBe(false);
  });

  test.each([
    ['package.json', { archlint: { rules: { 'circular-import': 'off' } } }],
    ['archlint.config.js', "export default { rules: { 'circular-import': 'off' } };"],
    ['archlint.config.mjs', "export default { rules: { 'circular-import': 'off' } };"],
    [
      'archlint.config.ts',
      "import { defineConfig } from 'archlint';\nconst off = 'off' as const;\nexport default defineConfig({ rules: { 'circular-import': off } });",
    ],
  ])('are read from %s', async (file, content) => {
    expect(levels(await lintFiles({ ...CODE, [file]: content }))).toEqual(['warning static-only-class']);
  });

  test('include and exclude choose the files, and include brings back a build folder', async () => {
    expect((await withConfig({ exclude: ['legacy'] })).summary.files).toBe(1);
    expect(
      (await lintFiles({ ...CODE, 'build/a.js': '', 'archlint.config.json': { include: ['build/**', 'src'] } })).summary
        .files,
    ).toBe(2);
  });

  test('only runs a rule that is off, but respects the overrides', async () => {
    const only = { only: ['static-only-class'] };
    expect(levels(await withConfig({ rules: { 'static-only-class': 'off' } }, only))).toEqual([
      'warning static-only-class',
    ]);
    expect(
      levels(await withConfig({ overrides: [{ files: 'legacy', rules: { 'static-only-class': 'off' } }] }, only)),
    ).toEqual([]);
  });

  test('a cycle that reaches out of an override keeps its severity', async () => {
    const config = { overrides: [{ files: 'legacy', rules: { 'circular-import': 'off' } }] };
    const files = {
      'legacy/a.js': "import '../src/b.js';",
      'src/b.js': "import '../legacy/a.js';",
      'archlint.config.json': config,
    };
    expect(levels(await lintFiles(files))).toEqual(['error circular-import']);
  });
});

test.each([
  [{ exlude: [] }, '"exlude" is not a known key. Did you mean "exclude"?'],
  [{ include: 'src' }, '"include" must be a list, not "src".'],
  [{ rules: { 'circular-imports': 'off' } }, 'There is no rule "circular-imports". Did you mean "circular-import"?'],
  [
    { rules: { 'load-order': 'warning' } },
    '"rules.load-order" must be one of "off", "warn", "error", not "warning". Did you mean "warn"?',
  ],
  [
    { rules: { 'circular-import': ['warn', { minrisk: 'breaks' }] } },
    '"rules.circular-import[1].minrisk" is not a known key. Did you mean "minRisk"?',
  ],
  [{ overrides: [{ rules: {} }] }, '"overrides[0].files" is missing.'],
  [
    { layers: [{ name: 'ui', files: 'src', imports: ['iu'] }] },
    '"layers[0].imports": there is no layer "iu". Did you mean "ui"?',
  ],
  [{ layers: [{ name: 'ui', files: 'scr/**' }] }, 'The pattern "scr/**" of the layer "ui" matches no source file.'],
  ['{\n"rules": }', 'archlint.config.json:2: Invalid JSON'],
  ['[]', 'the configuration must be an object'],
])('%j is refused with its key and cause', async (config, message) => {
  await expect(withConfig(config)).rejects.toThrow(message);
});

test('a configuration that throws is named', async () => {
  await expect(lintFiles({ ...CODE, 'archlint.config.js': "throw new Error('no token');" })).rejects.toThrow(
    'Cannot load archlint.config.js: no token',
  );
});

describe('suppression comments', () => {
  const tools = 'export class Tools { static a() {} }';

  test.each([
    `// archlint-disable-next-line static-only-class -- public API\n${tools}`,
    `/* archlint-disable-next-line */\r\n// eslint-disable-next-line\r\n${tools}`,
    `${tools}\n// archlint-disable-file static-only-class`,
    `${tools} // archlint-disable-line static-only-class`,
    `// archlint-disable-next-line static-only-class: public API\n${tools}`,
    `// archlint-disable-next-line: static-only-class\n${tools}`,
    `// archlint-disable-next-line static-only-class\n/**\n * Tools.\n */\n${tools}`,
    `/* archlint-disable-next-line static-only-class --\n   public API */\n${tools}`,
  ])('silence a finding (%#)', async (text) => {
    expect(await lintFiles({ 'a.js': text })).toMatchObject({ findings: [], notices: [] });
  });

  test.each([
    ['// archlint-disable static-only-class', '"archlint-disable" silences nothing.'],
    ['// archlint-disable-nextline', '"archlint-disable-nextline" silences nothing.'],
    ['// archlint-disble-next-line', '"archlint-disble-next-line" silences nothing.'],
    ['// @archlint-ignore', '"archlint-ignore" silences nothing.'],
    ['// Archlint disable-next-line', '"Archlint disable-next-line" silences nothing.'],
    ['/**\n * archlint-disable-next-line */', 'it must start its comment.'],
    ['// archlint-disable-line', 'Unused suppression'],
    ['// archlint-disable-next-line\n/** Other. */ export const other = 1;', 'Unused suppression'],
    ['// archlint ignores this, see archlint.config.js and `archlint-disable`', undefined],
    ["export const text = '// archlint-ignore';", undefined],
  ])('%j silences nothing', async (comment, notice) => {
    const { findings, notices } = await lintFiles({ 'a.js': `${comment}\n${tools}` });
    expect(findings).toHaveLength(1);
    expect(notices.map(({ message }) => message)).toEqual(notice ? [expect.stringContaining(notice)] : []);
  });

  test('are pointed out when unused or misspelt, unless their rule did not run', async () => {
    const files = {
      'a.js': `// archlint-disable-next-line circular-import\nimport './b.js';\n// archlint-disable-next-line static-only\n${tools}`,
      'b.js': '',
    };
    const { findings, notices } = await lintFiles(files);
    expect(findings).toHaveLength(1);
    expect(notices.map(({ line, message }) => `${line} ${message}`)).toEqual([
      '1 Unused suppression: circular-import reports nothing here.',
      '3 There is no rule "static-only". Did you mean "static-only-class"?',
    ]);
    expect((await lintFiles(files, { only: ['load-order'] })).notices).toHaveLength(1);
  });
});

test('a layer whose files earlier layers have all taken gets a notice', async () => {
  const [all, legacy] = [
    { name: 'all', files: '**' },
    { name: 'legacy', files: 'legacy' },
  ];
  expect((await withConfig({ layers: [legacy, all] })).notices).toEqual([]);
  expect((await withConfig({ layers: [all, legacy] })).notices).toMatchObject([
    { file: 'archlint.config.json', message: expect.stringMatching(/"legacy" checks nothing.*"all"/) },
  ]);
});
