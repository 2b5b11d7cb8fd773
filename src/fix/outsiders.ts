// Finds what depends on a module without being an import in the graph. Such uses cannot be rewritten.
import { getOrCreate } from '../base/collections.js';
import { decode } from '../base/encoding.js';
import { extensionOf, folderOf, join, withoutExtension } from '../base/paths.js';
import type { Analysis } from '../engine/analyse.js';
import { COMPUTED_LOAD, OUTPUT_FOLDERS } from '../libraries/build-tools.js';
import { MOCK } from '../libraries/test-runners.js';
import { MAX_FILE_BYTES } from '../model/limits.js';
import { compiledFrom } from '../project/file-kinds.js';

export interface Outsider {
  file: string;
  /** A file that is not analysed, a type in a doc comment, a test's mock, or a load by a computed path. */
  kind: 'unanalysed' | 'comment' | 'mock' | 'computed';
  /** The text in which the names that it uses must appear. */
  text: string;
  /** It takes only the names in `text`, and not the default export or the whole module. */
  isSelective?: boolean;
}

const MAY_HOLD_CODE = /\.([cm]?[jt]sx?|vue|svelte|astro|mdx|html?|marko|coffee)$/;
const ANY_IMPORT = /\b(?:from|import|require)[\s(]*['"]([^'"\n]+)['"]/g;
const COMMENT_IMPORT = /@import\s[^'"@]*['"]([^'"\n]+)['"]|\bimport\(['"]([^'"\n]+)['"]\)(?:\.[\w$]+)?/g;
const OPAQUE_LOAD = /(?<![.\w$])(?:require|import)\(\s*[\w$]/;

export class Outsiders {
  private byTarget: Map<string, Outsider[]> | undefined;
  private readonly mentions: { file: string; text: string }[] = [];

  constructor(private readonly analysis: Analysis) {}

  of(file: string): Outsider[] {
    return (this.byTarget ??= this.scan()).get(file) ?? [];
  }

  /** Another file that may use a global which `own` declares. */
  userOfGlobal(name: string, own: string): string | undefined {
    this.of(own);
    return this.mentions.find(({ file, text }) => file !== own && hasWord(text, name))?.file;
  }

  private scan(): Map<string, Outsider[]> {
    const { graph, resolver } = this.analysis;
    const found = new Map<string, Outsider[]>();
    const add = (target: string, outsider: Outsider): void => void getOrCreate(found, target, () => []).push(outsider);

    for (const file of this.filesIn('')) {
      const text = this.read(file);
      this.mentions.push({ file, text });
      const addAll = (kind: Outsider['kind'], pattern: RegExp, part = text): void => {
        for (const match of part.matchAll(pattern)) {
          const specifier = match[1] ?? match[2]!;
          const importer = { file, syntax: 'import' } as const;
          // The resolver would take the imports among stray build output for imports of the source.
          const target = specifier.startsWith('.')
            ? resolver.viewpoints.of(importer).locator.locate(join(folderOf(file), specifier))
            : resolver.resolve(specifier, importer);
          const isSelective = kind === 'comment' && /^@import\s*\{|\)\.[\w$]+$/.test(match[0]);
          if (target?.kind === 'module')
            add(target.file, { file, kind, text: isSelective ? match[0] : text, isSelective });
        }
      };
      const module = graph.byFile.get(file);
      addAll('mock', MOCK);
      if (!module || module.facts.problem || module.facts.isFlow) addAll('unanalysed', ANY_IMPORT);
      if (!module) continue;
      if (/\.[cm]?jsx?$/.test(file)) addAll('comment', COMMENT_IMPORT, text.match(/\/\*\*[^]*?\*\//g)?.join() ?? '');

      for (const { to, glob } of module.imports)
        if (to && glob !== undefined) add(to.file, { file, kind: 'computed', text });
      const prefixes = [...text.matchAll(COMPUTED_LOAD)].map((match) => {
        const path = match[1] ?? match[2]!;
        return join(path.startsWith('/') ? '' : folderOf(file), `./${path}\0`).slice(0, -1);
      });
      const isOpaque = OPAQUE_LOAD.test(text);
      for (const other of prefixes.length > 0 || isOpaque ? graph.modules : []) {
        const mayLoad =
          prefixes.some((prefix) => other.file.startsWith(prefix)) || (isOpaque && other.importers.length === 0);
        if (mayLoad && other !== module) add(other.file, { file, kind: 'computed', text });
      }
    }
    return found;
  }

  private filesIn(folder: string, outputs: readonly string[] = []): string[] {
    const { source, tsconfigs, packages } = this.analysis.project;
    let entries: ReturnType<typeof source.list>;
    try {
      entries = source.list(folder);
    } catch {
      return [];
    }
    const outDirs = [...outputs, ...tsconfigs.outputsIn(folder).map(({ outDir }) => outDir)];
    return [...entries].flatMap(([name, kind]) => {
      const path = join(folder, name);
      if (kind === 'folder') {
        const isOutput = outDirs.includes(path) || (OUTPUT_FOLDERS.has(name) && (folder === '' || packages.at(folder)));
        const isSkipped = isOutput || name === 'node_modules' || (name.startsWith('.') && name !== '.storybook');
        return isSkipped ? [] : this.filesIn(path, outDirs);
      }
      const emitted = name.replace(/\.d\.([cm]?)ts$/, '.$1js');
      const isOutput = compiledFrom(extensionOf(emitted)).some((from) =>
        entries.has(`${withoutExtension(emitted)}.${from}`),
      );
      return kind === 'file' && MAY_HOLD_CODE.test(name) && !isOutput ? [path] : [];
    });
  }

  private read(file: string): string {
    const { source } = this.analysis.project;
    try {
      return source.status(file).size > MAX_FILE_BYTES * 4 ? '' : decode(source.read(file)).text;
    } catch {
      return '';
    }
  }
}

export function hasWord(text: string, word: string): boolean {
  return text.includes(word) && new RegExp(`(?<![\\w$])${word.replace(/\W/g, '\\$&')}(?![\\w$])`).test(text);
}
