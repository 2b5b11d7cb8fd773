// Gets each file's facts from the cache, or else has it parsed.
import type { ContentIds } from '../cache/content-ids.js';
import type { FactStore } from '../cache/fact-store.js';
import { digest } from '../cache/folder.js';
import { getOrCreate, memoize } from '../collections.js';
import type { ParsedFile } from '../graph/link.js';
import { emptyFacts, type ModuleFacts, type ParseOptions } from '../parse/facts.js';
import { MAX_FILE_BYTES } from '../parse/limits.js';
import type { Program } from '../parse/program/code.js';
import type { ParseTask } from '../parse/task.js';
import { parseOptionsFor } from '../project/compiler-options.js';
import { unreadable } from '../project/json.js';
import { extensionOf } from '../project/paths.js';
import type { Project } from '../project/project.js';
import type { TsConfig } from '../project/tsconfig.js';
import { runTasks } from './parse-pool.js';

export type Progress = (done: number, total: number) => void;

type Refusal = NonNullable<ModuleFacts['problem']>;

export class FactReader {
  private readonly tsconfigOf = memoize((file: string) => this.project.tsconfigs.governing(file));
  private readonly optionsOf = memoize((tsconfig: TsConfig | undefined) =>
    memoize((extension: string): { options: ParseOptions; id: string } => {
      const options = parseOptionsFor(extension, tsconfig?.options ?? {});
      return { options, id: digest(JSON.stringify(options)).slice(0, 12) };
    }),
  );

  constructor(
    private readonly project: Project,
    private readonly store: FactStore,
    private readonly ids: ContentIds,
  ) {}

  async facts(onProgress?: Progress): Promise<ParsedFile[]> {
    const { sourceFiles } = this.project;
    const facts = await this.read<ModuleFacts>(
      'facts',
      sourceFiles,
      (problem) => ({ ...emptyFacts(), problem }),
      onProgress,
    );
    return sourceFiles.map((file, index) => ({ file, tsconfig: this.tsconfigOf(file), facts: facts[index]! }));
  }

  programs(files: readonly string[]): Promise<(Program | null)[]> {
    return this.read<Program | null>('program', files, () => null);
  }

  private async read<Product>(
    product: ParseTask['product'],
    files: readonly string[],
    refuse: (problem: Refusal) => Product,
    onProgress?: Progress,
  ): Promise<Product[]> {
    const { store } = this;
    const results = new Array<Product>(files.length);
    const misses = new Map<string, { task: ParseTask; positions: number[] }>();
    files.forEach((file, position) => {
      const found = this.lookUp(product, file);
      if ('message' in found) results[position] = refuse(found);
      else if (!found.task) results[position] = store.take(found.key) as Product;
      else
        getOrCreate(misses, found.key, () => ({ task: found.task!, positions: [] as number[] })).positions.push(
          position,
        );
    });

    const work = [...misses];
    let done = 0;
    await runTasks(
      work.map(([, { task }]) => task),
      (index, json) => {
        const [key, { positions }] = work[index]!;
        store.add(key, json);
        for (const position of positions) results[position] = store.take(key) as Product;
        onProgress?.(++done, work.length);
      },
    );
    return results;
  }

  /** The file's key in the store, with a task if it is not there yet. */
  private lookUp(product: ParseTask['product'], file: string): { key: string; task?: ParseTask } | Refusal {
    const { source } = this.project;
    const { ids, store } = this;
    const { options, id: optionsId } = this.optionsOf(this.tsconfigOf(file))(extensionOf(file));
    const keyOf = (contentId: string): string => `${product[0]}${optionsId}${contentId}`;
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
      if (knownId !== undefined && store.has(keyOf(knownId))) return { key: keyOf(knownId) };
      const { id, bytes } = ids.read(source, file, status);
      return store.has(keyOf(id)) ? { key: keyOf(id) } : { key: keyOf(id), task: { product, bytes, options } };
    } catch (error) {
      return { kind: 'unreadable', line: 1, message: unreadable(file, error).message };
    }
  }
}
