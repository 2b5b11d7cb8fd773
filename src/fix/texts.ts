// The text of every file that may hold code, also of those that are not analysed.
import { decode } from '../base/encoding.js';
import { attempt } from '../base/errors.js';
import { baseName, extensionOf, join, withoutExtension } from '../base/paths.js';
import { OUTPUT_FOLDERS } from '../libraries/path-hints.js';
import { MAX_FILE_BYTES } from '../model/limits.js';
import { compiledFrom } from '../project/file-kinds.js';
import type { FileSource } from '../project/file-source.js';
import type { Project } from '../project/project.js';

export interface Text {
  file: string;
  text: string;
  /** In a folder that usually holds a build, but may hold scripts. */
  mayBeOutput: boolean;
}

const MAY_HOLD_CODE =
  /\.([cm]?[jt]sx?|vue|svelte|astro|mdx|html?|marko|coffee|ejs|sh|ya?ml)$|^package\.json$|^\.\w+rc(\.json)?$/;
const NEVER_OWN_CODE =
  /^(node_modules|\.(git|hg|yarn|pnpm-store|cache|next|nuxt|output|svelte-kit|turbo|vercel|angular|venv)|coverage|storybook-static)$/;

export function textsOf(project: Project, folder = '', outputs: readonly string[] = [], mayBeOutput = false): Text[] {
  const { source, tsconfigs, packages } = project;
  const entries = attempt(() => source.list(folder));
  if (!entries) return [];
  const outDirs = [...outputs, ...tsconfigs.outputsIn(folder).map(({ outDir }) => outDir)];
  return [...entries].flatMap(([name, kind]): Text[] => {
    const file = join(folder, name);
    if (kind === 'folder') {
      const isUsualOutput = OUTPUT_FOLDERS.has(name) && (folder === '' || packages.at(folder) !== undefined);
      return outDirs.includes(file) || NEVER_OWN_CODE.test(name)
        ? []
        : textsOf(project, file, outDirs, mayBeOutput || isUsualOutput);
    }
    const emitted = name.replace(/\.d\.([cm]?)ts$/, '.$1js');
    const isOutput = compiledFrom(extensionOf(emitted)).some((from) =>
      entries.has(`${withoutExtension(emitted)}.${from}`),
    );
    if (kind !== 'file' || isOutput || !mayHoldCode(source, file)) return [];
    return [{ file, text: read(source, file), mayBeOutput }];
  });
}

export function mayHoldCode(source: FileSource, file: string): boolean {
  const name = baseName(file);
  return name.includes('.') ? MAY_HOLD_CODE.test(name) : read(source, file).startsWith('#!');
}

function read(source: FileSource, file: string): string {
  return attempt(() => (source.status(file).size > MAX_FILE_BYTES * 4 ? '' : decode(source.read(file)).text)) ?? '';
}

export function hasWord(text: string, word: string): boolean {
  return text.includes(word) && new RegExp(`(?<![\\w$])${word.replace(/\W/g, '\\$&')}(?![\\w$])`).test(text);
}
