// Which packages code may import without declaring them, and which tools put packages into their output.

/** By the dependency that brings them along, or that stands for the host which has them. */
export const PROVIDED_BY: Readonly<Record<string, RegExp>> = {
  next: /^(server-only|client-only|styled-jsx|@next\/env)$/,
  nuxt: /^(vue|vue-router|h3|ofetch|ufo|defu|consola|nitropack|unplugin|@unhead\/.+|@nuxt\/(kit|schema)|@vue\/.+)$/,
  vitepress: /^(vue|@theme\/.+)$/,
  '@docusaurus/core': /^@(docusaurus|theme|theme-original|theme-init|site|generated)\//,
  '@types/aws-lambda': /^(aws-sdk|@aws-sdk\/.+)$/,
  gatsby: /^@reach\/router$/,
  'ember-source': /^(@ember\/.+|@glimmer\/.+|ember|rsvp)$/,
  '@wordpress/scripts': /^(@wordpress\/.+|react|react-dom|lodash|jquery|moment)$/,
  expo: /^(expo-modules-core|@expo\/(metro-config|config|config-plugins|vector-icons))$/,
  jest: /^@jest\/globals$/,
  'meteor-node-stubs': /^meteor$/,
};

/** The program that runs the code has them, so that they are at most a dependency for development. */
export const OF_HOST = /^(electron|vscode|bun|k6|atom|obsidian|pnpapi)$/;

export const BUNDLER =
  /(^|[\s/@])(tsup|tsdown|esbuild|rollup|rolldown|webpack|rspack|rslib|rsbuild|vite|vinxi|ncc|unbuild|pkgroll|microbundle|bunchee|parcel|browserify|preconstruct|pkg-utils|bun build|next|nuxt|astro|ng-packagr|serverless)(?![a-z])/;
export const TRANSPILER = /(^|\s)(tsc|tsgo|babel|swc|tshy|nest build)(\s|$)/;
