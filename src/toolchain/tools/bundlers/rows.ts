import { stringsOf } from '../../../project/json.js';
import { BROWSER_BUILD, bundler, ESBUILD, ESBUILD_BUNDLE, NODE_BUILD, SWC, WEBPACK } from '../../behaviour.js';
import { itemsIn, stringsAt, valueAt } from '../../config/unknown.js';
import { manualChunksOf, preservesModules } from '../../manual-chunks.js';
import type { Row } from '../../row.js';

/** Most of them build libraries, which are a part of whatever build imports them, and so have no `builds`. */
export const BUNDLERS: readonly Row[] = [
  {
    name: 'Rsbuild',
    files: ['rsbuild.config'],
    programs: ['rsbuild'],
    entries: ['source.entry', 'environments.*.source.entry', 'moduleFederation.options.exposes', 'plugins.exposes'],
    usualEntries: ['src/index'],
    aliases: ['resolve.alias', 'source.alias'],
    adjust: (config) => ({
      first: stringsAt(config, 'source.preEntry'),
      setup: {
        builds: [valueAt(config, 'output.target') === 'node' ? NODE_BUILD : BROWSER_BUILD],
        loader: { ...WEBPACK, name: 'Rsbuild' },
        compiler: SWC,
      },
    }),
  },
  {
    name: 'Module Federation',
    files: ['module-federation.config', 'federation.config'],
    entries: ['exposes'],
    setup: { loader: WEBPACK },
  },
  ...['Rollup', 'Rolldown'].map((name): Row => ({
    name,
    files: [`${name.toLowerCase()}.config`],
    programs: [name.toLowerCase()],
    entries: ['input'],
    aliases: ['plugins.entries', 'resolve.alias'],
    output: { folder: 'output.dir', file: 'output.file' },
    adjust: ({ output }, site) => ({
      sharesChunks: !preservesModules(output),
      setup: {
        loader: bundler(name),
        manualChunks: name === 'Rollup' ? manualChunksOf(site, output, site.folder) : undefined,
      },
    }),
  })),
  {
    name: 'tsup',
    files: ['tsup.config', 'tsup.config.json'],
    programs: ['tsup', 'tsup-node'],
    entries: ['entry', 'entryPoints'],
    output: { folder: 'outDir', usualFolder: 'dist' },
    // It hands decorator metadata to SWC.
    setup: { loader: ESBUILD_BUNDLE, compiler: SWC },
    adjust: ({ bundle }, { manifest }) => ({
      isUnbundled: bundle === false,
      usualEntries: itemsIn(valueAt(manifest, 'tsup.entry')),
    }),
  },
  {
    name: 'tsdown',
    files: ['tsdown.config', 'tsdown.config.json'],
    programs: ['tsdown'],
    entries: ['entry'],
    usualEntries: ['src/index.ts'],
    aliases: ['alias'],
    output: { folder: 'outDir', usualFolder: 'dist' },
    setup: { loader: bundler('tsdown'), compiler: SWC },
    adjust: ({ unbundle }) => ({ isUnbundled: unbundle === true }),
  },
  {
    name: 'esbuild',
    programs: ['esbuild'],
    output: { folder: 'outdir' },
    setup: { loader: ESBUILD_BUNDLE, compiler: ESBUILD },
    adjust: (_config, _site, run) => ({
      isUnbundled: !run?.args.includes('--bundle'),
      folders: Object.fromEntries(
        stringsOf(run?.args).flatMap((word) => (/^--alias:.+=\./.test(word) ? [word.split(/[:=]/).slice(1)] : [])),
      ) as Record<string, string>,
    }),
  },
];
