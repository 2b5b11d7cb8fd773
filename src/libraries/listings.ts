// Calls that list the files of a folder, as `package.path`.

/** They take a folder. */
export const FOLDER_LISTERS =
  /^((fs|fs\/promises|fs-extra|graceful-fs|mz\/fs)(\.promises)?\.(readdir|opendir)(Sync)?|Deno\.readDir(Sync)?)$/;

/** They take a folder, and go into those below it. */
export const TREE_LISTERS = /^(klaw(-sync)?|walk-sync|recursive-readdir|readdirp(\.\w+)?|fs-readdir-recursive)$/;

/** They take a pattern, and `cwd` among their options. */
export const GLOB_LISTERS =
  /^((glob|fast-glob|globby|tinyglobby|tiny-glob)(\.(glob|globby|async|sync|globSync|globbySync))*|(fs|fs\/promises)(\.promises)?\.glob(Sync)?)$/;

/** They take a folder, from the calling file, and load its files themselves. */
export const FOLDER_REQUIRERS = /^(require-(dir|directory|all)|import-modules|requireindex)$/;

/** The last name of an imported function that is taken to list what lies below a folder. */
export const LISTING_NAME = /walk|readdir|glob(?!al)|scan|files/i;

/** A file that mentions none of these makes no such call. */
export const MAY_LIST = /\b(read|open)dir|glob(?!al)|klaw|walk-sync|require-?(dir|all|index)|import-modules/i;
