// Where git keeps its own files, found without starting it. Paths are from the root, and may lead out of it.
import path from 'node:path';
import { join, relativeToRoot } from '../base/paths.js';
import { kindAt, readText, type FileSource } from './file-source.js';

export function repositoryTop(source: FileSource): string | undefined {
  for (let folder = ''; ; folder = join(folder, '..')) {
    if (kindAt(source, join(folder, '.git'))) return folder;
    const absolute = path.resolve(source.root, folder);
    if (absolute === path.dirname(absolute)) return undefined;
  }
}

/** It holds the settings and `info/exclude`, also of a linked worktree or a submodule. */
export function sharedGitFolder(source: FileSource, top: string): string {
  const own = follow(source, top, linkIn(source, top) ?? '.git');
  return follow(source, own, readText(source, join(own, 'commondir'))?.trim() ?? '.');
}

export function isLinkedWorktree(source: FileSource, folder: string): boolean {
  return /[\\/]worktrees[\\/][^\\/]+$/.test(linkIn(source, folder) ?? '');
}

export function isSubmodule(source: FileSource, folder: string): boolean {
  return /[\\/]modules[\\/]/.test(linkIn(source, folder) ?? '');
}

/** It changes whenever a file comes to be tracked, or ceases to. */
export function indexFile(source: FileSource): string | undefined {
  const top = repositoryTop(source);
  return top === undefined ? undefined : join(follow(source, top, linkIn(source, top) ?? '.git'), 'index');
}

function linkIn(source: FileSource, folder: string): string | undefined {
  return /^gitdir: (.*\S)/.exec(readText(source, join(folder, '.git')) ?? '')?.[1];
}

function follow({ root }: FileSource, folder: string, link: string): string {
  return relativeToRoot(root, path.resolve(root, folder, link));
}
