// Functions of utility libraries and bundlers.

/** They fill their first argument. */
export const LODASH_WRITERS = /^lodash(-es)?[./](merge|mergeWith|set|assign|extend|defaults|defaultsDeep)(\.js)?$/;

/** esbuild and Rolldown wrap the top level of each bundled module in one of these. */
export const MODULE_WRAPPERS: readonly string[] = ['__esm', '__esmMin'];
