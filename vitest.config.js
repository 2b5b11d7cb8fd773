import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Many tests start real processes: Node, git, npm.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // The built product is tested as it ships, not transformed again.
    server: { deps: { external: [/\/dist\//] } },
  },
});
