// Finds what may depend on a module without being an import in the graph. Such uses cannot be rewritten.
import { getOrCreate, groupBy, unique } from '../base/collections.js';
import { baseName, folderOf, isWithin, join, withoutExtension } from '../base/paths.js';
import type { Analysis } from '../engine/analyse.js';
import type { Module } from '../graph/types.js';
import { COMPUTED_LOAD, FOLDER_LOADER } from '../libraries/build-tools.js';
import { MOCK } from '../libraries/test-runners.js';
import { isJavaScriptFile } from '../project/file-kinds.js';
import { computedLoadsIn, endOfGlob, type FileTest } from './fixed-loads.js';
import { hasWord, textsOf, type Text } from './texts.js';

export interface UntrackedReference {
  file: string;
  /**
   * A file that is not analysed, a type in a doc comment, a test's mock, a load by a computed path, an import that
   * leads nowhere, or a path in a string.
   */
  kind: 'unanalysed' | 'comment' | 'mock' | 'computed' | 'unresolved' | 'path';
  /** The text in which the names that it uses must appear. */
  text: string;
  /** It takes only the names in `text`, and not the default export or the whole module. */
  isSelective?: boolean;
  /** Nothing in a computed path points at the file. */
  isGuess?: boolean;
}

const ANY_IMPORT = /\b(?:from|import|require)[\s(]*['"]([^'"\n]+)['"]/g;
const COMMENT_IMPORT = /@import\s[^'"@]*['"]([^'"\n]+)['"]|\bimport\(['"]([^'"\n]+)['"]\)(?:\.[\w$]+)?/g;
const OPAQUE_LOAD = /(?<![.\w$])(?:require|import)\(\s*[\w$]/;
const LISTS_FOLDER = /\b(readdir|readDir|opendir|glob|globby|walk)(Sync)?\b/;
const QUOTED_PATH =
  /(?<!\b(?:from|import|require)[\s(]{0,8})['"`](?:\$\{\w+\}|<rootDir>)?([\w@./-]{1,200})(\*[^'"`\n]*)?['"`]/g;

export class UntrackedReferences {
  private readonly byTarget = new Map<string, UntrackedReference[]>();
  /** Any module may be meant, as far as it has the names that they take. */
  private readonly ofAll: UntrackedReference[] = [];
  /** They are asked about a path, as its file may not exist yet. */
  private readonly loaders: { file: string; mayLoad: FileTest }[] = [];
  private scanned: Text[] | undefined;

  constructor(private readonly analysis: Analysis) {}

  of(file: string): UntrackedReference[] {
    this.texts();
    const loaders = this.loaders.filter((loader) => loader.file !== file && loader.mayLoad(file));
    return [
      ...(this.byTarget.get(file) ?? []),
      ...loaders.map((loader): UntrackedReference => ({ file: loader.file, kind: 'computed', text: '' })),
      ...this.ofAll,
    ];
  }

  mayLoad(file: string): boolean {
    return this.of(file).some(({ kind, isGuess }) => (kind === 'computed' && !isGuess) || kind === 'unanalysed');
  }

  /** Another file that may use a global which `own` declares. */
  userOfGlobal(name: string, own: string): string | undefined {
    return this.texts().find(({ file, text, mayBeOutput }) => file !== own && !mayBeOutput && hasWord(text, name))
      ?.file;
  }

  private texts(): Text[] {
    if (!this.scanned) {
      this.scanned = textsOf(this.analysis.project);
      for (const text of this.scanned) this.scan(text);
      this.addUnresolved();
    }
    return this.scanned;
  }

  private add(target: string, reference: UntrackedReference): void {
    getOrCreate(this.byTarget, target, () => []).push(reference);
  }

  private locate(path: string, user: string): string | undefined {
    const found = this.analysis.resolver.contexts.of({ file: user, syntax: 'import' }).locator.locate(path);
    return found?.kind === 'module' ? found.file : undefined;
  }

  private scan({ file, text, mayBeOutput }: Text): void {
    const { graph, resolver } = this.analysis;
    const addAll = (kind: UntrackedReference['kind'], pattern: RegExp, part = text): void => {
      for (const match of part.matchAll(pattern)) {
        const specifier = match[1] ?? match[2]!;
        const isRelative = specifier.startsWith('.');
        // The resolver would take the imports among build output for imports of the source.
        const found = isRelative || mayBeOutput ? undefined : resolver.resolve(specifier, { file, syntax: 'import' });
        const target = isRelative
          ? this.locate(join(folderOf(file), specifier), file)
          : found?.kind === 'module'
            ? found.file
            : undefined;
        const isSelective = kind === 'comment' && /^@import\s*\{|\)\.[\w$]+$/.test(match[0]);
        if (target !== undefined)
          this.add(target, {
            file,
            kind,
            text: isSelective ? match[0] : text,
            isSelective,
          });
      }
    };
    const module = graph.byFile.get(file);
    addAll('mock', MOCK);
    if (!module || module.facts.problem || module.facts.isFlow) addAll('unanalysed', ANY_IMPORT);
    if (mayBeOutput && !module) return;
    this.addPaths(file, text);
    if (!module) return;
    if (isJavaScriptFile(file)) addAll('comment', COMMENT_IMPORT, text.match(/\/\*\*[^]*?\*\//g)?.join() ?? '');
    this.addComputed(module, text);
  }

  /** A path in a string may name a file to a tool, or a folder to a loader. */
  private addPaths(file: string, text: string): void {
    const { packages } = this.analysis.project;
    const own = folderOf(file);
    const home = packages.around(own)[0]?.folder ?? '';
    const quotedPaths = [...text.matchAll(QUOTED_PATH)];
    // A folder above the loader itself is where its other paths start.
    const isBase = (path: string): boolean => path !== own && isWithin(path, own);
    const tops = unique([own, home, ...quotedPaths.map(([, written]) => join(home, `./${written}`)).filter(isBase)]);
    const isManifest = baseName(file) === 'package.json';
    const loads = !isManifest && FOLDER_LOADER.test(text) && (LISTS_FOLDER.test(text) || !OPAQUE_LOAD.test(text));
    const { behind: loading = '', mayReach } = loads ? computedLoadsIn(file, text) : {};
    const addLoader = (folder: string, glob = ''): void => {
      const matches = endOfGlob(glob);
      this.loaders.push({ file, mayLoad: (other) => isWithin(folder, other) && mayReach!(other) && matches(other) });
    };
    if (/(readdir\w*|opendir\w*)\(\s*(__dirname|import\.meta\.dirname)\s*[,)]|cwd: __dirname/.test(loading))
      addLoader(own);
    for (const [quoted, written = '', pattern] of quotedPaths) {
      if (!/\w/.test(written) && pattern === undefined) continue;
      for (const path of tops.map((top) => join(top, `./${written}`).replace(/\/$/, ''))) {
        if (loading.includes(quoted) && (pattern !== undefined || !isBase(path))) addLoader(path, pattern);
        const namesFile = pattern === undefined && /^\.\.?\/|\.[cm]?[jt]sx?$/.test(written);
        const target = namesFile && !isManifest ? this.locate(path, file) : undefined;
        if (target !== undefined && target !== file) this.add(target, { file, kind: 'path', text });
      }
    }
  }

  private addComputed(module: Module, text: string): void {
    const { file } = module;
    for (const { to, glob } of module.imports)
      if (to && glob !== undefined) this.add(to.file, { file, kind: 'computed', text });
    const loads = [...text.matchAll(COMPUTED_LOAD)];
    const isPattern = (match: RegExpMatchArray): boolean => match[2] !== undefined;
    // A bundler's pattern that could be read has its exact files in the graph.
    const areRead =
      loads.filter(isPattern).length ===
      module.facts.globs.filter(({ syntax }) => syntax === 'glob' || syntax === 'context').length;
    const unread = loads.filter((match) => !areRead || !isPattern(match));
    const isOpaque = OPAQUE_LOAD.test(text);
    if (unread.length === 0 && !isOpaque) return;
    const { behind, mayReach } = computedLoadsIn(file, text);
    for (const match of unread) {
      const path = match[1] ?? match[2]!;
      const prefix = join(path.startsWith('/') ? '' : folderOf(file), `./${path}\0`).slice(0, -1);
      this.loaders.push({
        file,
        mayLoad: (other) => other.startsWith(prefix) && (isPattern(match) || mayReach(other)),
      });
    }
    if (!isOpaque) return;
    // As in `require(path.join(root, 'src', 'text'))`.
    const words = new Set([...text.matchAll(QUOTED_PATH)].map(([, written]) => stemOf(written!)));
    // A path of constants spells the name of its file, or leads to a folder's index.
    const mayBeNamed = (other: string): boolean =>
      behind === text || /(^|\/)index\.\w+$/.test(other) || behind.includes(stemOf(other));
    for (const other of this.analysis.graph.modules) {
      if (other === module) continue;
      if (other.importers.length === 0 && mayReach(other.file) && mayBeNamed(other.file))
        this.add(other.file, { file, kind: 'computed', text, isGuess: true });
      else if (words.has(stemOf(other.file))) this.add(other.file, { file, kind: 'path', text });
    }
  }

  /** Such an import may mean a file of the same name, or any that exports what it takes. */
  private addUnresolved(): void {
    const { graph, problems, notices } = this.analysis;

    const byStem = groupBy(graph.modules, ({ file }) => stemOf(file));
    const unresolved = [...problems, ...notices].filter(
      ({ kind }) => kind === 'unresolved-import' || kind === 'unmapped-output',
    );
    for (const { file, line } of unresolved) {
      for (const { fact } of graph.byFile.get(file)?.imports.filter(({ to, fact }) => !to && fact.line === line) ??
        []) {
        const names = fact.names.map(({ name }) => name).filter((name) => name !== 'default');
        const text = names.includes('*')
          ? (this.scanned!.find((other) => other.file === file)?.text ?? '')
          : names.join();
        this.ofAll.push({ file, kind: 'unresolved', text, isSelective: true });
        for (const target of byStem.get(stemOf(fact.specifier)) ?? [])
          this.add(target.file, { file, kind: 'unresolved', text });
      }
    }
  }
}

function stemOf(path: string): string {
  return baseName(withoutExtension(path).replace(/\/index$/, ''));
}
