// Where build tools keep their configuration and what they make.

export const TOOLING_FILE =
  /(^|\/)(\.[^/]+(rc\.\w+$|\/)|(gulp|grunt|knex)file\.|webpack\.[^/]+$)|\.conf(ig)?(\.\w+){1,2}$/i;

export const TOOL_FOLDERS: ReadonlySet<string> = new Set(
  `node_modules bower_components jspm_packages .git .hg .svn .yarn .pnpm-store .cache .parcel-cache .turbo .nx .next .nuxt
  .output .svelte-kit .astro .angular .docusaurus .expo .vercel .netlify .serverless .wrangler .venv`.split(/\s+/),
);

/** Output only at the top of a package: deeper down, `build` is as likely to be a folder of source. */
export const OUTPUT_FOLDERS: ReadonlySet<string> = new Set(['dist', 'build', 'out', 'coverage', 'storybook-static']);

/** A load by a computed path or a bundler's glob, up to the end of its fixed part. */
export const COMPUTED_LOAD =
  /\b(?:require|import)\(\s*['"`](\.[^'"`$\n]*)(?:\$\{|['"]\s*\+)|\b(?:import\.meta\.glob\w*|require\.context)(?:<[^\n]*?>)?\([\s[]*['"`]([./][^'"`*{\n]*)/g;

export const PROJECT_FILES: ReadonlySet<string> = new Set(['deno.json', 'deno.jsonc', 'project.json', 'angular.json']);

/** A path up to the folder or file that generators conventionally make. */
export const GENERATED_PATH = /^(.*\/)?(_*(generated|gen)_*(?=\/)|[^/]+\.(gen|generated)(\.[^/]+)?$)/;

/** Folders whose files are input for a test or a generator, and need not work where they lie. */
export const SAMPLE_FOLDER = /(^|\/)(_*(test-?)?fixtures?_*|__testfixtures__|templates?|boilerplates?)\//;

/** Scripts that serve the build, and are not what the package is for. */
export const TOOLING_SCRIPT_FILE =
  /(^|\/)(scripts?|tools?|tasks|prisma|seeds?|extra|internals|config|\.[^/]+)\/|(^|\/)(build|seed|migrate|release|post[-_]?install)\.\w+$/;

export const ASSET_EXTENSIONS: ReadonlySet<string> = new Set(
  `css scss sass less styl stylus pcss postcss png jpg jpeg gif svg webp avif ico bmp woff woff2 ttf otf eot mp3 mp4 webm wav
  ogg pdf txt md mdx html htm wasm node graphql gql yaml yml toml csv xml glsl vert frag wgsl glb gltf hbs ejs pug`.split(
    /\s+/,
  ),
);

/** What says how a project is built and started, apart from JSON and source files. */
export const SET_UP_FILE =
  /^(pnpm-workspace\.yaml|\.yarnrc\.yml|\.npmrc|\.babelrc|\.mocharc\.\w+|bunfig\.toml|Procfile|Dockerfile)$|\.(html|jsonc)$/;

/** Modules that frameworks make, which their libraries import too. */
export const VIRTUAL_MODULE =
  /^(\$(app|env)\/|\$service-worker$|~(icons|pages|react-pages)|#(app|imports|components)(\/|$))/;

/** Queries with which bundlers hand out a file's text or address, and do not run it. */
export const INERT_QUERY = /[?&](raw|url|inline)(&|=|$)|^!*(raw|file|url)-loader[?!]/;
export const WORKER_QUERY = /[?&](shared)?worker(&|=|$)|^!*worker-loader[?!]/;

export const EXAMPLE_FOLDER = /(^|\/)(examples?|demos?|samples?|playgrounds?|sandbox(es)?)\//i;

/** The same, by a quoted script's name. */
export const TOOLING_SCRIPT_NAME =
  /"(pre|post)?(build|seed|migrat\w*|db|prisma|lint|test|format|gen(erate)?|codegen|release|docs|install|prepare|clean|check)\b/;

/** Code beside the product. */
export const NON_PRODUCTION_FOLDER =
  /(^|\/)(examples?|demos?|samples?|playgrounds?|sandbox(es)?|_*fixtures?_*|mocks?|scripts?|bench(marks?)?|docs?|stories|seeds?|vendor|third[_-]party|\.[^/]+)\/|^(tools?|extra|internals)\//i;
export const MIGRATION_FOLDER = /(^|\/)(migrations?|upgrades)\//;

export const PLATFORM_SUFFIXES: readonly string[] = ['.native', '.web', '.ios', '.android'];

/** Signs that a file loads what it finds in a folder: by its own code, through a package, or as an ORM's settings. */
export const FOLDER_LOADER =
  /(?<![.\w$])(?:require|import)\(\s*(?:[\w$]|`\$)|['"](?:require-(?:dir|directory|all)|@fastify\/autoload|fastify-autoload|consign|express-load|include-all|auto-load|awilix|umzug)['"]|\b(?:entities|migrations|subscribers|controllers|resolvers|models)\s*:[\s[]*(?:['"`]|__dirname|(?:path\.)?join\()/;

export const FIXTURE_FOLDER = /(^|\/)_*fixtures?_*\//i;
