import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import semver from 'semver';
import { expect, test } from 'vitest';
import { BIN, REPOSITORY } from '../support/project.js';

const read = (file: string) => JSON.parse(fs.readFileSync(path.join(REPOSITORY, file), 'utf8'));
const { engines } = read('package.json');

test('a Node that lacks what archlint needs is told so', () => {
  const pretend = "data:text/javascript,import zlib from 'zlib';delete zlib.crc32";
  expect(spawnSync(process.execPath, ['--import', pretend, BIN, '--version'], { encoding: 'utf8' })).toMatchObject({
    status: 2,
    stderr: `archlint needs Node ${engines.node}, and this is Node ${process.versions.node}.\n`,
  });
});

test('every package that is installed with archlint allows each Node that archlint does', () => {
  const packages = Object.entries<{ dev?: boolean; engines?: { node?: string } }>(read('package-lock.json').packages);
  const stricter = packages.filter(
    ([, entry]) => !entry.dev && !semver.subset(engines.node, entry.engines?.node ?? '*'),
  );
  expect(stricter.map(([name]) => name)).toEqual([]);
});
