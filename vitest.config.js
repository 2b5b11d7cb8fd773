import path from 'node:path';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    tags: [{ name: 'slow', description: 'Starts no process but takes seconds, so the quick run leaves it out.' }],
    // Keeps the caches of temporary projects out of the user's own cache folder.
    env: { XDG_CACHE_HOME: path.resolve('node_modules/.cache/test-projects') },
    // Many tests start real processes: Node, git, npm.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // The built product is tested as it ships, not transformed again.
    server: { deps: { external: [/\/dist\//] } },
  },
});
