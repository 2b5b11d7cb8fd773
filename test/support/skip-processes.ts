// Set-up of `npm run test:quick`: a test is skipped at the moment that it, or the product, would start a process.
import childProcess from 'node:child_process';
import { syncBuiltinESMExports } from 'node:module';
import { TestRunner } from 'vitest';

for (const name of ['spawn', 'spawnSync', 'exec', 'execSync', 'execFile', 'execFileSync', 'fork']) {
  childProcess[name] = (command: string) => {
    TestRunner.getCurrentTest()?.context.skip(`starts ${command}`);
    throw new Error(`${command} is started outside a test. Start it inside one, which the quick run can skip.`);
  };
}
syncBuiltinESMExports();
