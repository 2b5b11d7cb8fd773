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
