// Gets each file's facts from the cache, or else has it parsed.
import { memoize } from '../base/collections.js';
import { digest } from '../base/digest.js';
import { extensionOf } from '../base/paths.js';
import type { ContentIds } from '../cache/content-ids.js';
import type { FactKey, FactStore } from '../cache/fact-store.js';
import type { ParsedFile } from '../graph/builds.js';
import { emptyFacts, type AddedImport, type ModuleFacts, type ParseOptions } from '../model/facts.js';
import { MAX_FILE_BYTES } from '../model/limits.js';
import type { Needs } from '../model/needs.js';
import type { Program } from '../model/program.js';
import type { ParseTask } from '../parse/task.js';
import { parseOptionsFor } from '../project/compiler-options.js';
import { readText, type FileSource } from '../project/file-source.js';
import { unreadable } from '../project/json.js';
import type { Project } from '../project/project.js';
import type { TsConfig } from '../project/tsconfig.js';
import type { ConfigModule } from '../toolchain/config/interpreter.js';
import { runTasks } from './parse-pool.js';

export type Progress = (done: number, total: number) => void;

type Refusal = NonNullable<ModuleFacts['problem']>;

export class FactReader {
  private readonly tsconfigOf = memoize((file: string) => this.project.tsconfigs.governing(file));
  private readonly optionsOf = memoize((tsconfig: TsConfig | undefined) =>
    memoize((extension: string) => withId(parseOptionsFor(extension, tsconfig?.options ?? {}))),
  );

  constructor(
    private readonly project: Project,
    private readonly store: FactStore,
    private readonly ids: ContentIds,
    /** Where the files are read from. */
    private readonly source: FileSource,
    /** For each file that has been read, what names its content and the options that it was parsed with. */
    readonly versions: Map<string, string>,
    /** The imports that frameworks add, by file. */
    private readonly added: Map<string, AddedImport[]>,
  ) {}

  /** From now on the files are read with these imports. */
  factsWith(added: readonly [string, AddedImport[]][]): Promise<Omit<ParsedFile, 'format'>[]> {
    for (const [file, imports] of added) {
      this.added.set(file, imports);
      // The next run needs the plain facts again, and the store keeps only those of listed versions.
      this.versions.set(`${file}\0plain`, this.versions.get(file)!).delete(file);
    }
    return this.facts(added.map(([file]) => file));
  }

  /** Without the files that turn out to be minified. */
  async facts(files: readonly string[], onProgress?: Progress): Promise<Omit<ParsedFile, 'format'>[]> {
    const facts = await this.read<ModuleFacts>('facts', files, (problem) => ({ ...emptyFacts(), problem }), onProgress);
    return files
      .map((file, index) => ({ file, tsconfig: this.tsconfigOf(file), facts: facts[index]! }))
      .filter(({ facts }) => !facts.isMinified);
  }

  /** For configuration files, which need not be among the source files. */
  async configModules(files: readonly string[]): Promise<(ConfigModule | undefined)[]> {
    // Their text is a part of the set-up.
    for (const file of files) readText(this.project.source, file);
    const facts = await this.read<ModuleFacts | null>('facts', files, () => null);
    const programs = await this.programs(files);
    return files.map((file, index) => {
      const [own, program] = [facts[index], programs[index]];
      return own && program && !own.isMinified ? { file, facts: own, program } : undefined;
    });
  }

  programs(files: readonly string[]): Promise<(Program | null)[]> {
    return this.read<Program | null>('program', files, () => null);
  }

  /** Kept apart from the programs, which most runs then need not decode. */
  async needs(files: readonly string[]): Promise<(Needs[] | null)[]> {
    const { store, versions } = this;
    const missing = files.filter((file) => versions.has(file) && !store.has(keyOf('needs', versions.get(file)!)));
    const programs = await this.programs(missing);
    for (const [index, file] of missing.entries())
      store.add(keyOf('needs', versions.get(file)!), JSON.stringify(programs[index]?.needs ?? null));
    return files.map((file) =>
      versions.has(file) ? (store.peek(keyOf('needs', versions.get(file)!)) as Needs[] | null) : null,
    );
  }

  /** What was made of an earlier version of some file, if that is still cached. */
  earlier(product: 'facts', version: string): ModuleFacts | undefined;
  earlier(product: 'program', version: string): Program | null | undefined;
  earlier(product: ParseTask['product'], version: string): unknown {
    return this.store.peek(keyOf(product, version));
  }

  private async read<Product>(
    product: ParseTask['product'],
    files: readonly string[],
    refuse: (problem: Refusal) => Product,
    onProgress?: Progress,
  ): Promise<Product[]> {
    const { store } = this;
    const found = files.map((file) => this.lookUp(product, file));
    const misses = new Map(
      found.flatMap((entry) => ('key' in entry && entry.task ? [[entry.key, entry.task] as const] : [])),
    );
    const keys = [...misses.keys()];
    let done = 0;
    await runTasks([...misses.values()], (index, json) => {
      store.add(keys[index]!, json);
      onProgress?.(++done, keys.length);
    });
    return found.map((entry) => ('key' in entry ? (store.take(entry.key) as Product) : refuse(entry)));
  }

  /** The file's key in the store, with a task if it is not there yet. */
  private lookUp(product: ParseTask['product'], file: string): { key: FactKey; task?: ParseTask } | Refusal {
    const { source, ids, store } = this;
    const [usual, added] = [this.optionsOf(this.tsconfigOf(file))(extensionOf(file)), this.added.get(file)];
    const { options, id: optionsId } = added ? withId({ ...usual.options, added }) : usual;
    const keyFor = (contentId: string): FactKey => {
      const version = optionsId + contentId;
      // What is made of a file that was saved meanwhile belongs to neither version.
      this.versions.set(file, (this.versions.get(file) ?? version) === version ? version : `mixed ${Math.random()}`);
      return keyOf(product, version);
    };
    try {
      const status = source.status(file);
      if (status.size > MAX_FILE_BYTES) {
        return {
          kind: 'limit',
          line: 1,
          message: `Not analysed: the file is larger than ${MAX_FILE_BYTES / 2 ** 20} MB.`,
        };
      }
      const knownId = ids.byStatus(file, status);
      const known = knownId === undefined ? undefined : keyFor(knownId);
      if (known && store.has(known)) return { key: known };
      const { id, bytes } = ids.read(source, file, status);
      const key = keyFor(id);
      return { key, task: store.has(key) ? undefined : { product, bytes, options } };
    } catch (error) {
      return { kind: 'unreadable', line: 1, message: unreadable(file, error).message };
    }
  }
}

function withId(options: ParseOptions): { options: ParseOptions; id: string } {
  return { options, id: digest(JSON.stringify(options)).slice(0, 12) };
}

function keyOf(product: ParseTask['product'] | 'needs', version: string): FactKey {
  return `${product === 'facts' ? 'f' : product === 'needs' ? 'n' : 'p'}${version}`;
}
