import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import semver from 'semver';
import { expect, test } from 'vitest';
import { BIN, REPOSITORY } from '../support/project.js';

const read = (file: string) => JSON.parse(fs.readFileSync(path.join(REPOSITORY, file), 'utf8'));
const { engines, version } = read('package.json');

test.each(['18.20.0', '20.18.3', '20.19.0', '21.7.0', '22.1.0', '22.13.0', '23.11.0', '24.0.0', '26.1.0'])(
  'Node %s runs archlint if engines allows it, and is told otherwise',
  (node) => {
    const pretend = `data:text/javascript,Object.defineProperty(process.versions,'node',{value:'${node}'})`;
    expect(spawnSync(process.execPath, ['--import', pretend, BIN, '--version'], { encoding: 'utf8' })).toMatchObject(
      semver.satisfies(node, engines.node)
        ? { status: 0, stdout: `${version}\n` }
        : { status: 2, stderr: `archlint needs Node ${engines.node}, and this is Node ${node}.\n` },
    );
  },
);

test('every package that is installed with archlint allows each Node that archlint does', () => {
  const packages = Object.entries<{ dev?: boolean; engines?: { node?: string } }>(read('package-lock.json').packages);
  const stricter = packages.filter(
    ([, entry]) => !entry.dev && !semver.subset(engines.node, entry.engines?.node ?? '*'),
  );
  expect(stricter.map(([name]) => name)).toEqual([]);
});
