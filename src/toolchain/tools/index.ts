import { toolOf } from '../row.js';
import type { Tool } from '../tool.js';
import { babel } from './bundlers/babel.js';
import { metro } from './bundlers/metro.js';
import { BUNDLERS } from './bundlers/rows.js';
import { typeScript } from './bundlers/typescript.js';
import { vite } from './bundlers/vite.js';
import { webpack } from './bundlers/webpack.js';
import { electronForge, electronVite } from './deployment/electron.js';
import { PLATFORMS } from './deployment/rows.js';
import { angular } from './frameworks/angular.js';
import { astro } from './frameworks/astro.js';
import { createReactApp } from './frameworks/create-react-app.js';
import { nest } from './frameworks/nest.js';
import { next } from './frameworks/next.js';
import { nuxt } from './frameworks/nuxt.js';
import { reactRouter } from './frameworks/react-router.js';
import { FRAMEWORKS } from './frameworks/rows.js';
import { svelteKit } from './frameworks/sveltekit.js';
import { tanStackStart } from './frameworks/tanstack-start.js';
import { vueCli } from './frameworks/vue-cli.js';
import { jasmine } from './runners/jasmine.js';
import { jest } from './runners/jest.js';
import { mocha } from './runners/mocha.js';
import { nodeTest } from './runners/node-test.js';
import { storybook } from './runners/storybook.js';
import { vitest } from './runners/vitest.js';
import { bun } from './runtimes/bun.js';
import { deno } from './runtimes/deno.js';
import { node } from './runtimes/node.js';
import { tsx } from './runtimes/tsx.js';

/** Frameworks come before the bundlers that they run, and bundlers before runtimes: the first loader is the usual one. */
export const TOOLS: readonly Tool[] = [
  next,
  nuxt,
  svelteKit,
  astro,
  reactRouter,
  tanStackStart,
  ...FRAMEWORKS.map(toolOf),
  vueCli,
  createReactApp,
  metro,
  electronVite,
  electronForge,
  vite,
  angular,
  nest,
  webpack,
  ...BUNDLERS.map(toolOf),
  babel,
  deno,
  bun,
  tsx,
  node,
  ...PLATFORMS.map(toolOf),
  typeScript,
  vitest,
  jest,
  mocha,
  jasmine,
  nodeTest,
  storybook,
];
