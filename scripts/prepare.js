// Builds a clone. A global install from git, as the pre-commit framework makes, leaves out the tools for that.
import { execSync } from 'node:child_process';

try {
  import.meta.resolve('esbuild');
} catch {
  // What npm prints must not reach stdout, where `npm pack` names the tarball.
  execSync('npm ci --global=false --prefix . --include=dev --ignore-scripts --no-audit --no-fund', {
    stdio: ['ignore', 2, 2],
  });
}
execSync('node scripts/build.js', { stdio: 'inherit' });
