import type { Tool } from '../tool.js';
import { angular } from './frameworks/angular.js';
import { astro } from './frameworks/astro.js';
import { babel } from './bundlers/babel.js';
import { bun } from './runtimes/bun.js';
import { createReactApp } from './frameworks/create-react-app.js';
import { deno } from './runtimes/deno.js';
import { docusaurus } from './frameworks/docusaurus.js';
import { jest } from './runners/jest.js';
import { metro } from './bundlers/metro.js';
import { mocha } from './runners/mocha.js';
import { nest } from './frameworks/nest.js';
import { next } from './frameworks/next.js';
import { nodeTest } from './runners/node-test.js';
import { node } from './runtimes/node.js';
import { nuxt } from './frameworks/nuxt.js';
import { reactRouter } from './frameworks/react-router.js';
import { svelteKit } from './frameworks/sveltekit.js';
import { tsx } from './runtimes/tsx.js';
import { typeScript } from './bundlers/typescript.js';
import { vite } from './bundlers/vite.js';
import { vitest } from './runners/vitest.js';
import { vueCli } from './frameworks/vue-cli.js';
import { webpack } from './bundlers/webpack.js';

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
