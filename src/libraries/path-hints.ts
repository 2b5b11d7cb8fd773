// What the usual names of files and folders suggest. A hint counts only for a file that the product does not load.

/** A file that has tests in it, as opposed to one that helps them. */
export const NAMED_AS_TEST = /[._-](test|spec|test-d|e2e-spec)\.\w+$/;

/** Each with the role that it suggests. The first that matches decides. */
export const PATH_HINTS = {
  fixture: { role: 'sample', path: /(^|\/)_*(test-?)?fixtures?_*\//i },
  template: { role: 'sample', path: /(^|\/)(templates?|boilerplates?)\// },
  example: { role: 'sample', path: /(^|\/)(examples?|demos?|samples?|playgrounds?|sandbox(es)?)\//i },
  test: {
    role: 'test',
    path: /(^|\/)(__tests?__|__mocks__|__fixtures__|tests?|e2e|cypress|testing)\/|(^|[/.])_*(test(ing)?|spec)[._-]?([hH]elpers?|[uU]til(itie)?s?|[sS]upport)_*(\/|\.\w+$)|[._-](test|spec|test-d|e2e-spec)\.\w+$|\.(cy|e2e|bench|stories|mocks?)\.\w+$|(^|\/)(test|setupTests|(jest|vitest|test)[.-]setup)\.\w+$/,
  },
  vendored: { role: 'vendored', path: /(^|\/)(vendor|third[_-]party)\//i },
  minified: { role: 'output', path: /[.-]min\.[cm]?js$/ },
  /** Configures or drives a build tool or a test runner. */
  configuration: {
    role: 'tooling',
    path: /^(?!(.*\/)?src\/).*?((^|\/)(\.[^/]+(rc\.\w+$|\/)|(gulp|grunt|knex)file\.|webpack\.[^/]+$)|\.conf(ig)?(\.\w+){1,2}$)/i,
  },
  /** A runner finds these by listing their folder. */
  migration: { role: 'tooling', path: /(^|\/)(migrat(e|ions?)|upgrades|seeds?|seeders)\//i },
  script: {
    role: 'tooling',
    path: /(^|\/)(mocks?|scripts?|bench(marks?)?|docs?|stories|\.[^/]+)\/|^(tools?|extra|internals)\//i,
  },
} as const;

export type PathHint = keyof typeof PATH_HINTS;

export function hasHint(file: string, ...hints: PathHint[]): boolean {
  return hints.some((hint) => PATH_HINTS[hint].path.test(file));
}

/** Output only at the top of a package: deeper down, `build` is as likely to be a folder of source. */
export const OUTPUT_FOLDERS: ReadonlySet<string> = new Set(['dist', 'build', 'out', 'coverage', 'storybook-static']);

/** What to take off a path that leads to no source file, to find the source that it is built from. */
export const OUTPUT_PREFIX =
  /^(dist|build|lib|out|es|esm|cjs|types)\/((es|esm|cjs|mjs|commonjs|types|node|browser)\/)?/;

export const FORMAT_FOLDER = /(?<=^|\/)(es|esm|cjs|mjs|umd|commonjs|module|modern|es20\d\d)\//;

/** A file that is run by hand. */
export const PROGRAM_FILE = /(^|\/)bin\/[^/]+$/;

/** A path up to the folder or file that generators conventionally make. */
export const GENERATED_PATH = /^(.*\/)?(_*(generated|gen)_*(?=\/)|[^/]+\.(gen|generated)(\.[^/]+)?$)/;

/** Commands that serve the build, and do not tell how the package is started: by their file, and by a quoted name. */
export const TOOLING_SCRIPT_FILE =
  /(^|\/)(scripts?|tools?|tasks|prisma|seeds?|extra|internals|config|\.[^/]+)\/|(^|\/)(build|seed|migrate|release|post[-_]?install)\.\w+$/;
export const TOOLING_SCRIPT_NAME =
  /"(pre|post)?(build|seed|migrat\w*|db|prisma|lint|test|format|gen(erate)?|codegen|release|docs|install|prepare|clean|check)\b/;
