// A row `a.*` speaks for every function that is reached from a package, so every one of them is tried.
import { expect, onTestFinished, test, vi } from 'vitest';
import { describeExport } from '../../src/libraries/calls/look-up.js';
import { PACKAGE_FUNCTIONS } from '../../src/libraries/calls/packages.js';
import { fn, functionAt, observe } from './observe.js';

const template = () => [Object.assign(['color: ', ';'], { raw: ['color: ', ';'] }), fn()];
const styledValues = (styled) => ({
  div: () => styled.div,
  '()': () => styled(fn()),
  'div.()': () => styled.div(...template()),
});

/** For each package: values that it makes, by their path. They hold functions, whose calls are noted. */
const MADE: Record<string, (root) => Record<string, () => unknown>> = {
  'styled-components': (root) => ({ ...styledValues(root.styled), 'keyframes.()': () => root.keyframes`to {}` }),
  '@emotion/styled': (root) => styledValues(root.default),
  zod: (z) => ({
    'string.()': () => z.string().refine(fn()),
    'number.()': () => z.number().refine(fn()),
    'any.()': () => z.any().refine(fn()).default(fn()),
    'array.()': () => z.array(z.any().transform(fn())),
    'object.()': () => z.object({ a: z.any().refine(fn()) }),
    'lazy.()': () => z.lazy(fn(() => z.any())),
    'enum.().options': () => z.enum(['a', 'b']).options,
    'function.()': () => z.function(),
    'function.().implement.()': () => z.function().implement(fn()),
  }),
  valibot: (v) => ({
    'pipe.()': () => v.pipe(v.any(), v.check(fn())),
    'optional.()': () => v.optional(v.any(), fn()),
    'fallback.()': () => v.fallback(v.never(), fn()),
    'object.()': () => v.object({ a: v.lazy(fn(() => v.any())) }),
    'picklist.().options': () => v.picklist(['a', 'b']).options,
    'parser.()': () => v.parser(v.custom(fn())),
    'safeParser.()': () => v.safeParser(v.custom(fn())),
  }),
  yup: (yup) => ({
    'string.()': () => yup.string().test(fn()).transform(fn()).default(fn()),
    'mixed.()': () => yup.mixed(fn()).when('a', fn()),
    'number.()': () => yup.number().test(fn()),
    'array.()': () => yup.array(yup.mixed().test(fn())),
    'object.()': () => yup.object({ a: yup.mixed().default(fn()) }),
    'lazy.()': () => yup.lazy(fn(() => yup.mixed())),
  }),
};

/** Names with `_` or `~` are not for users, and classes are made through functions. */
function methodsOf(value: object) {
  const keys = new Set<string>();
  for (let holder = value; holder && holder !== Object.prototype; holder = Object.getPrototypeOf(holder))
    for (const key of Object.getOwnPropertyNames(holder)) keys.add(key);
  const isPublic = (key: string) => /^[a-z]/.test(key) && !/^(constructor|arguments|caller)$/.test(key);
  return [...keys].filter((key) => isPublic(key) && typeof value[key] === 'function');
}

const EXCEPTIONS: Record<string, string[]> = {
  // It fills in `abort` on its options.
  zod: ['zod.custom changes'],
  // Only without an argument. With one, as programs call it, it builds a schema.
  yup: ['yup.string.().default calls', 'yup.object.().default calls'],
  // No methods, but the fields that hold the user's own functions.
  valibot: ['valibot.optional.().default calls', 'valibot.fallback.().fallback calls'],
};

const WILDCARDS = PACKAGE_FUNCTIONS.filter(([name]) => name.endsWith('.*'));

test.for(WILDCARDS)(
  '%s calls nothing that it is given, and changes none of it',
  { tags: 'slow' },
  async ([row, descriptor]) => {
    const name = row.slice(0, -2);
    // Wrong arguments draw warnings.
    for (const method of ['warn', 'error'] as const) vi.spyOn(console, method).mockImplementation(() => {});
    onTestFinished(() => void vi.restoreAllMocks());
    const module = await import(name);
    const root = module.default?.default ? module.default : module;
    const made = Object.entries(MADE[name](root));
    const tries = [
      template,
      () => [],
      () => [fn(), fn()],
      () => ['a', fn()],
      () => [{ a: fn() }],
      ...made.flatMap(([, make]) => [
        () => [make(), 'a'],
        () => [make(), fn()],
        () => [{ a: make() }],
        () => [[make()]],
      ]),
    ];
    const faults = new Set<string>();
    let [count, isInspected] = [0, false];
    for (const [path, make] of [['', () => root] as const, ...made])
      for (const steps of [[], ...methodsOf(make()).map((key) => [key])]) {
        const fullName = [name, path, ...steps].filter(Boolean).join('.');
        if (describeExport(fullName) !== descriptor || !functionAt(make(), steps)) continue;
        count++;
        for (const sample of tries) {
          const { called, changed, error } = observe(functionAt(make(), steps), sample);
          isInspected ||= observe(functionAt(make(), steps), sample, { withGetters: true }).inspects;
          if (error === undefined && called.length > 0) faults.add(`${fullName} calls`);
          if (error === undefined && changed.length > 0) faults.add(`${fullName} changes`);
        }
      }
    expect([...faults]).toEqual(EXCEPTIONS[name] ?? []);
    expect(count).toBeGreaterThan(made.length);
    expect(descriptor).toEqual(isInspected ? { inspects: true } : {});
  },
);

test.for([
  'zod.config',
  'zod.z.setErrorMap',
  'zod.z.globalRegistry.add',
  'zod.registry.().add',
  'zod.string.().register',
  'zod.string.().parse.bind.()',
  'zod.enum.().options.push',
  'valibot.setGlobalConfig',
  'valibot.getGlobalConfig',
  'valibot.deleteGlobalMessage',
  'yup.setLocale',
  'yup.addMethod',
])('%s reaches state that outlives it, and has no descriptor', (name) => {
  expect(describeExport(name)).toBeUndefined();
});

test.for(['zod.z.map', 'zod.set', 'zod.string.().describe', 'zod.string.().catch', 'yup.string.().test'])(
  '%s only builds a schema',
  (name) => expect(describeExport(name)).toBeDefined(),
);

// Of two rules for one element the later wins. An override names what it overrides, or a component that renders it,
// so imports keep it later wherever it is moved. The row therefore leaves this order out.
test('styled-components writes its rules in the order in which the components were made', async () => {
  const { styled, ServerStyleSheet } = await import('styled-components');
  const { createElement } = await import('react');
  const { renderToString } = await import('react-dom/server');
  const [First, Second] = ['red', 'blue'].map((color) => styled.p({ color }));
  const sheet = new ServerStyleSheet();
  renderToString(sheet.collectStyles(createElement(Second, null, createElement(First))));
  expect(sheet.getStyleTags()).toMatch(/color:red[^]*color:blue/);
});
