#!/usr/bin/env node
// Old versions of Node must be able to read this file, so that they get a message and not a stack trace.
import fs from 'fs';

const { engines } = JSON.parse(fs.readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
const [major, minor] = process.versions.node.split('.').map(Number);
const isSupported = engines.node.split(' || ').some((range) => {
  const [leastMajor, leastMinor = 0] = range.match(/\d+/g).map(Number);
  return major === leastMajor ? minor >= leastMinor : major > leastMajor && range.startsWith('>=');
});

// Bun and Deno only pretend to a version of Node.
if (isSupported || process.versions.bun || process.versions.deno) {
  await import('../dist/cli.js');
} else {
  console.error(`archlint needs Node ${engines.node}, and this is Node ${process.versions.node}.`);
  process.exitCode = 2;
}
