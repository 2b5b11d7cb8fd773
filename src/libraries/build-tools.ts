// The files, folders and specifiers that build tools give a meaning to.

export const TOOL_FOLDERS: ReadonlySet<string> = new Set(
  `node_modules bower_components jspm_packages .git .hg .svn .yarn .pnpm-store .cache .parcel-cache .turbo .nx .next .nuxt
  .output .svelte-kit .astro .angular .docusaurus .expo .vercel .netlify .serverless .wrangler .venv`.split(/\s+/),
);

/** A load by a computed path or a bundler's glob, up to the end of its fixed part. */
export const COMPUTED_LOAD =
  /\b(?:require|import)\(\s*['"`](\.[^'"`$\n]*)(?:\$\{|['"]\s*\+)|\b(?:import\.meta\.glob\w*|require\.context)(?:<[^\n]*?>)?\([\s[]*['"`]([./][^'"`*{\n]*)/g;

export const PROJECT_FILES: ReadonlySet<string> = new Set(['deno.json', 'deno.jsonc', 'project.json', 'angular.json']);

export const ASSET_EXTENSIONS: ReadonlySet<string> = new Set(
  `css scss sass less styl stylus pcss postcss png jpg jpeg gif svg webp avif ico bmp woff woff2 ttf otf eot mp3 mp4 webm wav
  ogg pdf txt md mdx html htm wasm node graphql gql yaml yml toml csv xml glsl vert frag wgsl glb gltf hbs ejs pug`.split(
    /\s+/,
  ),
);

/** What says how a project is built and started, apart from JSON and source files. */
export const SET_UP_FILE =
  /^(pnpm-workspace\.yaml|\.yarnrc\.yml|\.npmrc|\.babelrc|\.mocharc\.\w+|Procfile|Dockerfile)$|\.(html|jsonc|toml)$/;

/** Modules that frameworks make, which their libraries import too. */
export const VIRTUAL_MODULE =
  /^(\$(app|env)\/|\$service-worker$|~(icons|pages|react-pages)|#(app|imports|components)(\/|$))/;

/** Stands for the files from which a framework imports by itself. */
export const AUTO_IMPORT_MODULE = /^#(imports|components)$/;

/** The calls that have esbuild bundle something, each with the option that names the entries. */
export const ENTRY_OPTIONS: ReadonlyMap<string, string> = new Map([
  ['NodejsFunction', 'entry'],
  ...['build', 'buildSync', 'context'].map((name) => [name, 'entryPoints'] as const),
]);

/** Queries with which bundlers hand out a file's text or address, and do not run it. */
export const INERT_QUERY = /[?&](raw|url|inline)(&|=|$)|^!*(raw|file|url)-loader[?!]/;
export const WORKER_QUERY = /[?&](shared)?worker(&|=|$)|^!*worker-loader[?!]/;

export const PLATFORM_SUFFIXES: readonly string[] = ['.native', '.web', '.ios', '.android'];

/** Signs that a file loads what it finds in a folder: by its own code, through a package, or as an ORM's settings. */
export const FOLDER_LOADER =
  /(?<![.\w$])(?:require|import)\(\s*(?:[\w$]|`\$)|['"](?:require-(?:dir|directory|all)|@fastify\/autoload|fastify-autoload|consign|express-load|include-all|auto-load|awilix|umzug)['"]|\b(?:entities|migrations|subscribers|controllers|resolvers|models)\s*:[\s[]*(?:['"`]|__dirname|(?:path\.)?join\()/;

/** esbuild and Rolldown wrap the top level of each bundled module in one of these. */
export const MODULE_WRAPPERS: readonly string[] = ['__esm', '__esmMin'];
