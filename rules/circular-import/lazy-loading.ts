// The lines that load an import's target lazily, in the way of the file's framework.
import { isOnlyType, isWhole } from '../../src/analysis/plans/names-taken.js';
import type { PlanContext } from '../../src/analysis/plans/options.js';
import { uniqueBy } from '../../src/base/collections.js';
import { extensionOf } from '../../src/base/paths.js';
import type { Edge } from '../../src/graph/types.js';
import { lazyComponentIn } from '../../src/libraries/lazy-components.js';
import type { ImportedName } from '../../src/model/facts.js';
import { MESSAGES } from './messages.js';
import { localName, nameOfDeclaration } from './names.js';

export function lazyChanges({ graph, uses }: PlanContext, edge: Edge): string[] {
  const { from, fact } = edge;
  const load = `import('${fact.specifier}')`;
  const extension = extensionOf(from.file);
  const framework = lazyComponentIn(extension, from.home?.manifest);
  const definitions = new Set<string>();
  const changes = uniqueBy(uses.get(edge)!, ({ name, user }) => `${name} ${user?.code.line}`).flatMap(
    ({ name: used, line, timing, user }) => {
      const name = isWhole(edge) ? '*' : used;
      const local = localName(edge, name);
      const place = `${from.file}:${line}`;
      const pattern = name === '*' ? local : local === name ? `{ ${name} }` : `{ ${name}: ${local} }`;
      const awaited = `const ${pattern} = ${fact.syntax === 'require' ? `require('${fact.specifier}')` : `await ${load}`};`;
      if (timing === 'async')
        return user && user.code.kind !== 'function'
          ? MESSAGES.awaitInEach(place, awaited, nameOfDeclaration(user))
          : MESSAGES.awaitImport(place, awaited);
      if (timing === 'route') return MESSAGES.routeImport(place, `() => ${load}`);
      if (extension === 'svelte')
        return MESSAGES.wrapInAwait(edge, local, `{#await ${load} then ${pattern}} … {/await}`);
      const picked = name === 'default' ? '' : `.then((module) => ({ default: module.${name} }))`;
      if (framework) definitions.add(`import { ${framework.helper} } from '${framework.from}';`);
      definitions.add(framework ? `const ${local} = ${framework.helper}(() => ${load}${picked});` : awaited);
      return framework?.needsSuspense ? MESSAGES.wrapInSuspense(place, local) : [];
    },
  );
  const hasTypes = fact.names.some((taken) => isOnlyType(graph, edge, taken));
  if (definitions.size === 0) return [dropValues(edge), ...changes];
  return [
    MESSAGES.replaceImport(edge, [...definitions].join(' ')),
    ...(hasTypes ? [MESSAGES.keepTypes(edge)] : []),
    ...changes,
  ];
}

/** A class may be named as a type too. */
export function dropValues(edge: Edge): string {
  const mayBeType = ({ name, local = name, use }: ImportedName): boolean => use === 'type' || /^[A-Z][a-z]/.test(local);
  const hasTypes = /\.[cm]?tsx?$/.test(edge.from.file) && edge.fact.names.some(mayBeType);
  return (hasTypes ? MESSAGES.keepTypes : MESSAGES.deleteImport)(edge);
}
