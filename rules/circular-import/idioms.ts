// Cycles that a framework asks for.
import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import type { Module } from '../../src/graph/types.js';
import { RELATION_DECORATOR } from '../../src/libraries/clients.js';
import { importIndexOf } from '../../src/model/refs.js';
import type { Risk } from '../../src/model/risk.js';
import { isComponentFile } from '../../src/project/file-kinds.js';

export type Idiom = 'relations' | 'components' | 'forward-references';

const WITH_FORWARD_REF: readonly string[] = ['@nestjs/common', '@angular/core'];

export function idiomOf(graph: AnalysedGraph, modules: readonly Module[], risk: Risk): Idiom | undefined {
  if (risk !== 'breaks' && modules.every(declaresEntity)) return 'relations';
  if (risk !== 'deferred') return undefined;
  if (modules.every(({ file }) => isComponentFile(file))) return 'components';
  return modules.every((module) => refersForward(graph, module)) ? 'forward-references' : undefined;
}

/** Entities name each other in their relations, which is how ORMs are meant to be used. */
function declaresEntity({ imports, facts }: Module): boolean {
  return facts.uses.some(({ ref, text }) => {
    const link = imports[importIndexOf(ref) ?? -1];
    return link !== undefined && RELATION_DECORATOR.test(text ?? '');
  });
}

function refersForward(graph: AnalysedGraph, module: Module): boolean {
  return module.facts.uses.some(({ ref }) => {
    const target = graph.names.resolve(module, ref);
    return target?.kind === 'package' && WITH_FORWARD_REF.includes(target.specifier) && target.path[0] === 'forwardRef';
  });
}
