// Bundles the product into dist/. One bundle starts several times faster than a tree of modules.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { build } from 'esbuild';
import { thirdPartyNotices } from './notices.js';
import { buildPage } from './page.js';
import { parserOnlyCompiler } from './parser-only-compiler.js';
import { configurationSchema } from './schema.js';
import { writeDeclarations } from './types.js';

const manifest = JSON.parse(fs.readFileSync('package.json', 'utf8'));

fs.rmSync('dist', { recursive: true, force: true });

const { metafile } = await build({
  entryPoints: { cli: 'src/cli/main.ts', index: 'src/index.ts', worker: 'src/parse/worker.ts' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  minifyWhitespace: true,
  minifySyntax: true,
  metafile: true,
  logLevel: 'warning',
  external: Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }),
  // Bundled CommonJS packages call require() for Node's own modules.
  banner: {
    js: "import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);",
  },
  plugins: [parserOnlyCompiler()],
});

const code = Object.keys(metafile.outputs)
  .sort()
  .map((file) => fs.readFileSync(file));
fs.writeFileSync(
  'dist/build-id.txt',
  `${manifest.version} ${createHash('sha1').update(Buffer.concat(code)).digest('hex')}`,
);

const pageInputs = await buildPage();

fs.writeFileSync('dist/THIRD-PARTY-NOTICES.txt', thirdPartyNotices([...Object.keys(metafile.inputs), ...pageInputs]));
fs.writeFileSync('dist/schema.json', `${JSON.stringify(await configurationSchema(), null, 2)}\n`);
writeDeclarations();
