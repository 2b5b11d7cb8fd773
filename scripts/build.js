// Bundles the product into dist/. One bundle starts several times faster than a tree of modules.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { build } from 'esbuild';
import { HELPERS, withFastIdioms } from './fast-idioms.js';
import { thirdPartyNotices } from './notices.js';
import { buildPage } from './page.js';
import { parserOnlyCompiler, withParserImport } from './parser-only-compiler.js';
import { configurationSchema } from './schema.js';
import { writeDeclarations } from './types.js';

const manifest = JSON.parse(fs.readFileSync('package.json', 'utf8'));

for (const folder of ['dist', '.bytecode']) fs.rmSync(folder, { recursive: true, force: true });

/** Each file is rewritten once for all bundles. */
function ownSource() {
  const sources = new Map();
  return {
    name: 'own-source',
    setup: ({ onLoad }) =>
      onLoad({ filter: /\.ts$/ }, ({ path: file }) => {
        if (!sources.has(file))
          sources.set(file, withParserImport(file, withFastIdioms(file, fs.readFileSync(file, 'utf8'))));
        return { contents: sources.get(file), loader: 'ts' };
      }),
  };
}

const shared = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  minifyWhitespace: true,
  minifySyntax: true,
  metafile: true,
  logLevel: 'warning',
  external: Object.keys(manifest.dependencies),
  inject: [HELPERS],
  plugins: [ownSource(), parserOnlyCompiler()],
};

const builds = await Promise.all([
  build({
    ...shared,
    entryPoints: {
      index: 'src/index.ts',
      worker: 'src/parse/worker.ts',
      eslint: 'src/editor/eslint/plugin.ts',
      'eslint-thread': 'src/editor/eslint/thread.ts',
    },
    outdir: 'dist',
    splitting: true,
    format: 'esm',
    // Bundled CommonJS packages call require() for Node's own modules.
    banner: {
      js: "import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);",
    },
  }),
  // Node keeps bytecode for scripts only, so the command line is one function, which cli.js calls.
  build({
    ...shared,
    entryPoints: ['src/cli/main.ts'],
    outfile: 'dist/command.cjs',
    format: 'cjs',
    supported: { 'dynamic-import': false },
    legalComments: 'none',
    define: { 'import.meta.url': '__url' },
    banner: { js: '(function(require,__url){"use strict";' },
    footer: { js: '})' },
  }),
  build({ ...shared, entryPoints: ['src/cli/launch.ts'], outfile: 'dist/cli.js', format: 'esm' }),
  // madge's drawing code alone. Installed whole, its peer range on TypeScript would break the user's `npm ls`.
  build({ ...shared, entryPoints: ['madge/lib/graph.js'], outfile: 'dist/madge.cjs', format: 'cjs' }),
]);
const [inputs, outputs] = ['inputs', 'outputs'].map((side) =>
  builds.flatMap(({ metafile }) => Object.keys(metafile[side])),
);

const code = outputs.sort().map((file) => fs.readFileSync(file));
fs.writeFileSync(
  'dist/build-id.txt',
  `${manifest.version} ${createHash('sha1').update(Buffer.concat(code)).digest('hex')}`,
);

const pageInputs = await buildPage();

fs.writeFileSync('dist/THIRD-PARTY-NOTICES.txt', thirdPartyNotices([...inputs, ...pageInputs]));
fs.writeFileSync('dist/schema.json', `${JSON.stringify(await configurationSchema(), null, 2)}\n`);
writeDeclarations();
