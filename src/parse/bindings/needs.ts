import { SyntaxKind, ts } from 'ts-morph';
import { getOrCreate } from '../../base/collections.js';
import { rootOf } from '../../model/refs.js';
import type { Naming } from '../names/naming.js';
import type { Source } from '../source.js';
import { hasModifier, isNamed } from '../syntax/nodes.js';
import type { Bindings } from './bindings.js';

/** Sets `needs` on each top-level binding: the other bindings and the imports that its declaration mentions. */
export function addNeeds({ file, outline }: Source, naming: Naming, bindings: Bindings): void {
  const { statements } = file;
  const statementAt = (node: ts.Node): number => {
    let [low, high] = [0, statements.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (statements[middle]!.end < node.end) low = middle + 1;
      else high = middle;
    }
    return low;
  };

  const variables = [...outline.moduleScope.all()];
  const mentioned = new Map<number, Set<string>>();
  for (const variable of variables) {
    const name = rootOf(naming.variableRef(variable) ?? variable.name);
    for (const reference of variable.references)
      getOrCreate(mentioned, statementAt(reference), () => new Set()).add(name);
  }
  const set = (name: string, index: number): void => {
    const binding = bindings.get(name);
    const needs = [...(mentioned.get(index) ?? [])].filter((other) => other !== name);
    if (binding && needs.length > 0) binding.needs = needs;
  };
  // The last declaration of an overloaded function has its body.
  for (const { name, declaration } of variables) {
    let index = statementAt(declaration);
    while (
      statements[index + 1]?.kind === declaration.kind &&
      isNamed((statements[index + 1] as ts.DeclarationStatement).name, name)
    )
      index++;
    set(name, index);
  }
  statements.forEach((statement, index) => {
    if (ts.isExportAssignment(statement) || hasModifier(statement, SyntaxKind.DefaultKeyword)) set('default', index);
  });
}
