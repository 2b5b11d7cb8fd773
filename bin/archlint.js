#!/usr/bin/env node
// Old versions of Node must be able to read this file, so that they get a message and not a stack trace.

// The newest functions that archlint needs. A Node that has them may work, though `engines` does not promise so.
if (process.getBuiltinModule && process.getBuiltinModule('zlib').crc32) {
  await import('../dist/cli.js');
} else {
  const fs = await import('fs');
  const { engines } = JSON.parse(fs.readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
  console.error(`archlint needs Node ${engines.node}, and this is Node ${process.versions.node}.`);
  process.exitCode = 2;
}
