// Files in their folders.
import { compareText, groupBy } from '../../../base/collections.js';

/** A file or a folder. */
export interface Item {
  /** Root-relative. */
  path: string;
  /** The path from the parent; a folder that holds nothing but a folder is merged with it. */
  name: string;
  packageName?: string;
  /** It exists only after a step. */
  isNew?: boolean;
  /** The folders around it, outermost first and without the root, then the item itself. */
  trail: Item[];
  /** Empty for a file. */
  children: Item[];
  /** All the files in a folder; for a file, itself. */
  files: Item[];
}

/** More would drown the folders beside them, so they get a box of their own, named `folder/*`. */
const MAX_FILES_AMONG_FOLDERS = 80;
const FIRST_MAP = { fewFolders: 4, mostBoxes: 30, shareAmongFew: 0.4, shareAmongMany: 0.7 } as const;

export function isFolder(item: Item): boolean {
  return item.children.length > 0;
}

export function contains(outer: Item, inner: Item): boolean {
  return inner.trail[outer.trail.length - 1] === outer;
}

/** The innermost folder that holds all the files, or the file if there is only one. */
export function commonItem(files: readonly Item[]): Item | undefined {
  return files[0]?.trail.findLast((item) => files.every((file) => contains(item, file)));
}

/** A file that a step would make. No folder lists it. */
export function newFileBeside(origin: Item, path: string): Item {
  const item: Item = { path, name: path.split('/').at(-1)!, isNew: true, trail: [], children: [], files: [] };
  item.trail.push(...origin.trail.slice(0, -1), item);
  item.files.push(item);
  return item;
}

/** Returns the items at the top. */
export function buildTree(paths: readonly string[], packages: ReadonlyMap<string, string>): Item[] {
  const itemsIn = (prefix: string, below: readonly string[], around: Item[]): Item[] => {
    const byStep = groupBy(below, (path) => path.slice(0, path.indexOf('/', prefix.length) + 1) || path);
    const create = (path: string, name: string, childrenOf?: (trail: Item[]) => Item[]): Item => {
      const item: Item = { path, name, packageName: packages.get(path), trail: [], children: [], files: [] };
      item.trail = [...around, item];
      item.children = childrenOf?.(item.trail) ?? [];
      item.files = isFolder(item) ? item.children.flatMap(({ files }) => files) : [item];
      return item;
    };
    const steps = [...byStep.keys()].sort(compareText);
    const files = steps.filter((step) => !step.endsWith('/'));
    const folders = steps
      .filter((step) => step.endsWith('/'))
      .map((step) => {
        const inside = byStep.get(step)!;
        const path = deepestFolder(step, inside, packages);
        return create(path, path.slice(prefix.length), (trail) => itemsIn(`${path}/`, inside, trail));
      });
    return folders.length > 0 && files.length > MAX_FILES_AMONG_FOLDERS
      ? [
          ...folders,
          create(`${prefix}*`, `${prefix.split('/').at(-2) ?? '.'}/*`, (trail) => itemsIn(prefix, files, trail)),
        ]
      : [...folders, ...files.map((path) => create(path, path.slice(prefix.length)))];
  };
  return itemsIn('', paths, []);
}

/** The deepest folder that holds all the paths, or the first package on the way there. */
function deepestFolder(start: string, paths: readonly string[], packages: ReadonlyMap<string, string>): string {
  let folder = start;
  while (!packages.has(folder.slice(0, -1))) {
    const deeper = paths[0]!.slice(0, paths[0]!.indexOf('/', folder.length) + 1);
    if (deeper === '' || !paths.every((path) => path.startsWith(deeper))) break;
    folder = deeper;
  }
  return folder.slice(0, -1);
}

/** Opens folders of packages, and those that hold much of the project until the map has enough to say. */
export function firstOpenFolders(top: readonly Item[]): Set<Item> {
  const total = top.reduce((sum, { files }) => sum + files.length, 0);
  const open = new Set<Item>();
  let shown = [...top];
  for (;;) {
    const folders = shown.filter(isFolder);
    const next = folders.find(({ files, children, packageName }) => {
      if (shown.length === 1) return true;
      if (packageName !== undefined) return false;
      const isSmall = shown.length + children.length <= FIRST_MAP.mostBoxes;
      const share = folders.length <= FIRST_MAP.fewFolders ? FIRST_MAP.shareAmongFew : FIRST_MAP.shareAmongMany;
      const isMain = files.length > total * share;
      return (isMain && (isSmall || folders.length === 1)) || children.some((child) => child.packageName !== undefined);
    });
    if (!next) return open;
    open.add(next);
    shown = [...shown.filter((item) => item !== next), ...next.children];
  }
}
