import type { ParsedFile } from '../graph/link.js';
import { emptyFacts, type ModuleFacts } from '../parse/facts.js';
import { MAX_FILE_BYTES } from '../parse/limits.js';
import type { Module } from '../graph/types.js';
import type { Program } from '../parse/program/code.js';
import { parseOptionsFor } from '../project/compiler-options.js';
import { unreadable } from '../project/json.js';
import { extensionOf } from '../project/paths.js';
import type { Project } from '../project/project.js';

export type Progress = (done: number, total: number) => void;

export async function readFacts(
  { source, sourceFiles, tsconfigs }: Project,
  onProgress?: Progress,
): Promise<ParsedFile[]> {
  const { extractFacts } = await import('../parse/extract.js');
  return sourceFiles.map((file, index) => {
    onProgress?.(index, sourceFiles.length);
    const tsconfig = tsconfigs.governing(file);
    let bytes: Buffer;
    try {
      if (source.status(file).size > MAX_FILE_BYTES) return { file, tsconfig, facts: tooLarge() };
      bytes = source.read(file);
    } catch (error) {
      return {
        file,
        tsconfig,
        facts: { ...emptyFacts(), problem: { ...unreadable(file, error), kind: 'unreadable' } },
      };
    }
    return { file, tsconfig, facts: extractFacts(bytes, parseOptionsFor(extensionOf(file), tsconfig?.options ?? {})) };
  });
}

function tooLarge(): ModuleFacts {
  const message = `Not analysed: the file is larger than ${MAX_FILE_BYTES / 2 ** 20} MB.`;
  return { ...emptyFacts(), problem: { kind: 'limit', line: 1, message } };
}

export async function readPrograms({ source, tsconfigs }: Project, modules: Module[]): Promise<(Program | null)[]> {
  const { extractProgram } = await import('../parse/program/extract.js');
  return modules.map(({ file, facts }) =>
    facts.problem
      ? null
      : extractProgram(source.read(file), parseOptionsFor(extensionOf(file), tsconfigs.governing(file)?.options ?? {})),
  );
}
