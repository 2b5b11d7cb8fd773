import { ESBUILD, ESBUILD_BUNDLE, NODE, type Build } from '../../behaviour.js';
import type { Row } from '../../row.js';

const WORKER_BUILD: Build = { name: 'worker', conditions: ['workerd', 'worker', 'browser'], suffixes: [''] };

export const PLATFORMS: readonly Row[] = [
  {
    name: 'Wrangler',
    files: ['wrangler.json', 'wrangler.jsonc', 'wrangler.toml'],
    programs: ['wrangler'],
    entries: ['main', 'env.*.main'],
    aliases: ['alias'],
    setup: { builds: [WORKER_BUILD], loader: { ...ESBUILD_BUNDLE, name: 'Wrangler' }, compiler: ESBUILD },
  },
  {
    name: 'Vercel',
    files: ['vercel.json', 'vercel.ts'],
    packages: ['vercel', '@vercel/node', '@vercel/functions'],
    routes: { globs: ['api/**', '!api/**/[_.]*', '!api/**/[_.]*/**', 'middleware.[jt]s'], noun: 'a Vercel function' },
    setup: { loader: NODE },
    // The older `builds` turns the convention off.
    adjust: ({ builds }) => (builds === undefined ? {} : { routes: undefined }),
  },
  {
    name: 'Netlify',
    files: ['netlify.toml'],
    routes: { globs: ['netlify/{,edge-}functions/{*,*/index.*}'], noun: 'a Netlify function' },
    setup: { loader: NODE },
  },
];
