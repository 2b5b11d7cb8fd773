// When a name is the same whether it is taken through a barrel or from the file that declares it.
import type { ts } from 'ts-morph';
import { isKnownMocker } from '../../analysis/plans/mocks.js';
import { isReassigned, routeOf, sideChangerOf, sourceOf } from '../../analysis/plans/names-taken.js';
import { getOrCreate } from '../../base/collections.js';
import type { Edge, Module } from '../../graph/types.js';
import { importRef, isMember, lastStepOf, memberRef } from '../../model/refs.js';
import { decline } from '../decline.js';
import type { Draft } from '../draft.js';
import { checkExports, ignoresThis } from '../syntax/forms.js';
import { exportsNamed } from '../syntax/modules.js';
import { placeOf } from '../syntax/nodes.js';
import { replacerOf } from '../whole-users.js';
import { checkPlainPath } from './specifier.js';

/**
 * Returns the files that hand the names on, from `start`. `export … from` hands on the variable itself. Any other
 * form may hand on a copy, which is the same only if the variable is never reassigned. `isPlanned` if a plan has weighed the mocks.
 */
export function checkBarrels(
  draft: Draft,
  from: Module,
  start: Module,
  names: readonly string[],
  isPlanned = false,
): Module[] {
  const { graph } = draft;
  const barrels = new Map([[start, new Set(names)]]);
  for (const taken of names) {
    const origin = sourceOf(graph, start, taken);
    const changer = sideChangerOf(graph, from, start, taken);
    if (changer) decline(`'use ${changer.facts.side}' in ${changer.file} decides where ${taken} runs`);
    for (const [link, name] of routeOf(graph, start, taken)) {
      const { file } = link.from;
      getOrCreate(barrels, link.from, () => new Set()).add(name);
      checkPlainPath(link);
      if (link.fact.syntax === 're-export') continue;
      if (link.fact.syntax === 'require' && from.isNativeEsm) decline(`Node may not find ${name} without ${file}`);
      if (
        origin &&
        (isReassigned(origin) ||
          graph.programs
            .needsOf(origin.module)
            ?.some(({ follows, kind }) => kind !== 'statement' && follows?.includes(origin.ref)))
      )
        decline(`${file} may pass on a copy of ${name}, which is reassigned`);
    }
  }
  for (const [barrel, passed] of barrels) {
    const replacer = replacerOf(
      draft,
      barrel,
      [...passed],
      (file) => !(isPlanned && isKnownMocker(graph, barrel, file)),
    );
    if (replacer !== undefined) decline(`${replacer} may replace what ${barrel.file} exports`);
    if (!barrel.facts.isEsSyntax) checkExports(draft.open(barrel.file), [...passed]);
  }
  return [...barrels.keys()];
}

/** `lib.run()` gives `run` the module as `this`, and that will be another one. */
export function checkReceiver(draft: Draft, { from, to, fact }: Edge, key: string, call: ts.Node): void {
  const target = draft.graph.names.resolve(from, memberRef(importRef(from.facts.imports.indexOf(fact)), key));
  if (target?.kind === 'binding' && target.path.length === 0) {
    const parsed = draft.open(target.module.file);
    const { name } = target.binding;
    const exported = name === 'exports' ? undefined : isMember(name) ? lastStepOf(name) : name;
    const value = parsed.scopes.lookUp(name, parsed.ast)?.declaration ?? exportsNamed(parsed, exported)[0];
    if (ignoresThis(parsed, value)) return;
  }
  decline(`${key} may use ${to.file} as this, at ${placeOf(call)}`);
}
