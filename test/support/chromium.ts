import { chromium } from 'playwright-core';
import type { TestContext } from 'vitest';
import { findProgram, needs } from './programs.js';

const CHROMIUM = process.env.CHROMIUM_PATH || findProgram('chromium', 'chromium-browser', 'google-chrome');
/** They keep the browser itself off the network. */
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

export function launchChromium(context: TestContext) {
  needs(context, CHROMIUM, 'Chromium is not on the PATH. Install it, or set CHROMIUM_PATH.');
  return chromium.launch({ executablePath: CHROMIUM, args: FLAGS });
}
