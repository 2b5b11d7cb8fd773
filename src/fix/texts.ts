// The text of every file that may hold code, also of those that are not analysed.
import { decode } from '../base/encoding.js';
import { extensionOf, join, withoutExtension } from '../base/paths.js';
import { OUTPUT_FOLDERS } from '../libraries/path-hints.js';
import { MAX_FILE_BYTES } from '../model/limits.js';
import { compiledFrom } from '../project/file-kinds.js';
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
  let entries: ReturnType<typeof source.list>;
  try {
    entries = source.list(folder);
  } catch {
    return [];
  }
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
    const isScript = !name.includes('.');
    if (kind !== 'file' || isOutput || !(isScript || MAY_HOLD_CODE.test(name))) return [];
    const text = read(project, file);
    return isScript && !text.startsWith('#!') ? [] : [{ file, text, mayBeOutput }];
  });
}

function read({ source }: Project, file: string): string {
  try {
    return source.status(file).size > MAX_FILE_BYTES * 4 ? '' : decode(source.read(file)).text;
  } catch {
    return '';
  }
}

export function hasWord(text: string, word: string): boolean {
  return text.includes(word) && new RegExp(`(?<![\\w$])${word.replace(/\W/g, '\\$&')}(?![\\w$])`).test(text);
}
