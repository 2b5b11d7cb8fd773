import type { Tool } from '../tool.js';
import { angular } from './angular.js';
import { astro } from './astro.js';
import { babel } from './babel.js';
import { bun } from './bun.js';
import { createReactApp } from './create-react-app.js';
import { deno } from './deno.js';
import { docusaurus } from './docusaurus.js';
import { jest } from './jest.js';
import { metro } from './metro.js';
import { mocha } from './mocha.js';
import { nest } from './nest.js';
import { next } from './next.js';
import { nodeTest } from './node-test.js';
import { node } from './node.js';
import { nuxt } from './nuxt.js';
import { reactRouter } from './react-router.js';
import { svelteKit } from './sveltekit.js';
import { tsx } from './tsx.js';
import { typeScript } from './typescript.js';
import { vite } from './vite.js';
import { vitest } from './vitest.js';
import { vueCli } from './vue-cli.js';
import { webpack } from './webpack.js';

/** Frameworks come before the bundlers that they run, and bundlers before runtimes: the first loader is the usual one. */
export const TOOLS: readonly Tool[] = [
  next,
  nuxt,
  svelteKit,
  astro,
  reactRouter,
  docusaurus,
  vueCli,
  createReactApp,
  metro,
  vite,
  angular,
  nest,
  webpack,
  babel,
  deno,
  bun,
  tsx,
  node,
  typeScript,
  vitest,
  jest,
  mocha,
  nodeTest,
];
