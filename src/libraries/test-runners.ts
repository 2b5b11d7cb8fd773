// What test runners call their functions, and how code can tell that one is running it.

export const TEST_CALL =
  /^(Deno\.|t\.)?(test|it|specify|fit)(\.(only|concurrent|serial|sequential|each|for|failing|fails))*$/;

export const HOOK_CALL = /^(test\.|t\.)?(beforeEach|afterEach|setup|teardown)$/;

/** Vitest's, Playwright's and AVA's marks on a suite or test that runs in order. */
export const SEQUENCE_CALL = /\.(serial|sequential)\b/;
/** The same among its options, for Vitest, Node and Cypress. */
export const SEQUENCE_OPTION =
  /\b(sequential:\s*true|concurrency:\s*(1|false)|(concurrent|shuffle|testIsolation):\s*false)\b/;
/** And as a statement in the suite, for Playwright, Jasmine and Mocha. */
export const SEQUENCE_SETTING = /\bmode:\s*['"`]serial\b|\brandom:\s*false\b|^this\.bail\((true)?\)/;

/** The last names of the calls above, by which files without tests are passed over. */
export const TEST_NAMES: ReadonlySet<string | undefined> = new Set([
  'test',
  'it',
  'specify',
  'fit',
  'each',
  'only',
  'serial',
  'sequential',
  'concurrent',
]);

export const RUNNER_VARIABLE =
  /^(JEST_WORKER_ID|VITEST(_(WORKER|POOL)_ID)?|NODE_TEST_CONTEXT|MOCHA_WORKER_ID|AVA_PATH|TAP|CYPRESS|PLAYWRIGHT_TEST|(IS_|UNDER_|UNIT_)?TEST(ING|_MODE)?)$/;

export const RUNNER_GLOBAL =
  /^((globalThis|global|window|self)\.)?(jest|vi|jasmine|mocha|describe|it|expect|Cypress|__karma__|__TEST__|__vitest_worker__)$/;

/** A call that replaces a module or reaches past its mock, up to the specifier. */
export const MOCK =
  /\b(?:(?:jest|vi|mock|td)\s*\.\s*(?:mock|doMock|setMock|unstable_mockModule|module|replace|replaceEsm|(?:require|import)(?:Actual|Mock))|proxyquire|rewire|esmock)(?:<[^\n]*?>)?\(\s*(?:import\()?['"`]([^'"`\n]+)/g;

export const MOCKERS: readonly string[] = ['jest', 'vi', 'vitest', 'mock'];
/** Runners move this one above the file's imports. */
export const HOISTED_MOCKING_METHOD = 'mock';
export const MOCKING_METHODS: readonly string[] = [HOISTED_MOCKING_METHOD, 'doMock', 'unstable_mockModule', 'module'];
/** In the text of a mock's factory or options. A factory's parameter is a function that loads the original. */
export const LOADS_ORIGINAL = /\b(require|import)(Actual|Original)\b|\bspy: true|^(async\s*)?(\(\s*\w|\w+\s*=>)/;

/** Anywhere in a test: what may load a module although it is mocked. */
export const EVADES_MOCK =
  /\b(?:(?:require|import)(?:Actual|Mock)|unmock|doUnmock|dontMock|deepUnmock|\w+MockFromModule)\b/;

export const SPYING_METHODS: readonly string[] = ['spyOn', 'stub', 'replaceProperty'];
