// The options that matter of shared and generated tsconfigs, for when they are not installed or not made yet.

const BUNDLED = { module: 'esnext', moduleResolution: 'bundler' };
const VERBATIM = { ...BUNDLED, verbatimModuleSyntax: true };

const BASES: readonly (readonly [specifier: RegExp, options: Record<string, unknown>])[] = [
  [/(^|\/)\.svelte-kit\/|^\$app\/tsconfig|^@tsconfig\/svelte\b/, VERBATIM],
  [/(^|\/)\.nuxt\//, { ...VERBATIM, strict: true, noEmit: true }],
  [/^@vue\/tsconfig\b|^astro\/tsconfigs\//, { ...VERBATIM, strict: true, noEmit: true }],
  [/^@tsconfig\/(bun|vite-react)\b/, { ...VERBATIM, strict: true, noEmit: true }],
  [/^@tsconfig\/node-ts\b/, { verbatimModuleSyntax: true }],
  [/^@tsconfig\/node(\d+|-lts)\b/, { module: 'nodenext', strict: true }],
  [/^@tsconfig\/recommended\b/, { module: 'commonjs', strict: true }],
  [/^@tsconfig\/strictest\b/, { strict: true, isolatedModules: true }],
  [/^@tsconfig\/esm\b/, { module: 'es2022' }],
  [/^expo\/tsconfig\.base\b|^@(tsconfig\/docusaurus|docusaurus\/tsconfig)\b/, { ...BUNDLED, noEmit: true }],
  [
    /^@react-native\/typescript-config\b|^@tsconfig\/(react-native|next|create-react-app)\b/,
    { ...BUNDLED, strict: true, isolatedModules: true, noEmit: true },
  ],
];

export function knownBaseOptions(specifier: string): Record<string, unknown> | undefined {
  return BASES.find(([pattern]) => pattern.test(specifier))?.[1];
}

/** What TypeScript 6 and later assume where a tsconfig is silent. */
export const DEFAULTS_SINCE_6 = { strict: true, module: 'esnext', target: 'es2025' };
