import { listOf } from '../base/wording.js';
import type { Import } from './types.js';

/** The names that an import carries at run time; for an erased one, all its names. */
export function namesCarried({ fact, kind }: Import): string[] {
  const values = fact.names.filter(({ use }) => use !== 'type');
  return (kind === 'type' || values.length === 0 ? fact.names : values).map(({ name }) => name);
}

/** Without the default export and the whole module, which a message cannot name. */
export function namedImportsOf({ fact }: Import): string[] {
  return fact.names.map(({ name }) => name).filter((name) => name !== '*' && name !== 'default');
}

/** The file that it leads to, or else the package. */
export function targetOf({ to, asset, fact }: Import): string {
  return to?.file ?? asset ?? fact.specifier;
}

/** "imports a and b from src/c.ts" */
export function describeEdge(edge: Import, target = targetOf(edge)): string {
  const { fact, kind } = edge;
  const names = namesCarried(edge).map((name) =>
    name === '*' ? 'everything' : name === 'default' ? 'the default export' : name,
  );
  const verb = fact.syntax === 're-export' ? 're-exports' : fact.syntax === 'require' ? 'requires' : 'imports';
  const manner = kind === 'type' ? ' (types only)' : kind === 'lazy' ? ' (lazily)' : '';
  const isWhole = names.length === 0 || (fact.syntax !== 're-export' && names.join() === 'everything');
  return `${verb} ${isWhole ? '' : `${listOf(names)} from `}${target}${manner}`;
}
