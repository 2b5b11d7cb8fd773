#!/usr/bin/env node
// Old versions of Node must be able to read this file, so that they get a message and not a stack trace.
import fs from 'fs';
import zlib from 'zlib';

// The newest function that archlint needs. A Node that has it may work, though `engines` does not promise so.
if (zlib.crc32) {
  await import('../dist/cli.js');
} else {
  const { engines } = JSON.parse(fs.readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
  console.error(`archlint needs Node ${engines.node}, and this is Node ${process.versions.node}.`);
  process.exitCode = 2;
}
