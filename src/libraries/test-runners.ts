// What test runners call their functions, and how code can tell that one is running it.

export const TEST_CALL =
  /^(Deno\.|t\.)?(test|it|specify|fit)(\.(only|concurrent|serial|sequential|each|for|failing|fails))*$/;

export const HOOK_CALL = /^(test\.|t\.)?(beforeEach|afterEach|setup|teardown)$/;

export const TEST_NAMES: ReadonlySet<string | undefined> = new Set([
  'test',
  'it',
  'specify',
  'fit',
  'each',
  'only',
  'serial',
  'concurrent',
]);

export const RUNNER_VARIABLE =
  /^(JEST_WORKER_ID|VITEST(_(WORKER|POOL)_ID)?|NODE_TEST_CONTEXT|MOCHA_WORKER_ID|AVA_PATH|TAP|CYPRESS|PLAYWRIGHT_TEST|(IS_|UNDER_|UNIT_)?TEST(ING|_MODE)?)$/;

export const RUNNER_GLOBAL =
  /^((globalThis|global|window|self)\.)?(jest|vi|jasmine|mocha|describe|it|expect|Cypress|__karma__|__TEST__|__vitest_worker__)$/;

export const ROOT_NAMES =
  /^(process|Bun|globalThis|global|window|self|jest|vi|jasmine|mocha|describe|it|expect|Cypress|__\w+__)$/;
