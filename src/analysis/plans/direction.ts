// How natural an import is. A parent imports its child, a barrel its members, a creator what it creates, a page its
// parts, and everything the helpers. The import to remove is the one that reaches back up.
import { weakMemo } from '../../base/collections.js';
import { folderOf, isWithin } from '../../base/paths.js';
import { wordsOf } from '../../base/wording.js';
import type { Edge, Module } from '../../graph/types.js';
import { importIndexOf } from '../../model/refs.js';
import { stemOf } from './file-name.js';
import type { PlanContext } from './options.js';

/** A factor on the effort of doing without the import: above one if it points down, and below if it points up. */
export function naturalnessOf({ graph, members, uses }: PlanContext, edge: Edge): number {
  const { from, to } = edge;
  const creates = from.facts.uses.some(
    ({ ref, how }) => (how === 'new' || how === 'extend') && from.imports[importIndexOf(ref) ?? -1] === edge,
  );
  const isEntered = ({ importers }: Module): boolean =>
    importers.some((one) => one.kind !== 'type' && !one.from.isTest && !members.has(one.from));
  const signs: [down: boolean, up: boolean][] = [
    [isParentOf(from, to), isParentOf(to, from)],
    [isNamedAfter(to, from), isNamedAfter(from, to)],
    [entriesIn(graph).has(from), entriesIn(graph).has(to)],
    [creates || uses.get(edge)!.some(({ timing, name }) => timing === 'tag' || CREATES.test(name)), false],
    [isEntered(from), isEntered(to)],
    // A part has few importers, and a helper many.
    [to.importers.length === 1, from.importers.length === 1 && to.importers.length < MANY_IMPORTERS],
    [to.importers.length >= MANY_IMPORTERS && from.importers.length < MANY_IMPORTERS, false],
  ];
  return signs.reduce((factor, [down, up]) => factor * 2 ** (Number(down) - Number(up)), 1);
}

const entriesIn = weakMemo(
  ({ starts }: PlanContext['graph']) =>
    new Set(starts.flatMap(({ sequence, isTest }) => (isTest ? [] : sequence.slice(-1)))),
);

const MANY_IMPORTERS = 20;
const CREATES = /^(create|make|build)[A-Z]/;
/** `DialogContainer` holds `Dialog`. */
const HOST = /^(screen|page|container|wrapper|provider|manager|factory|registry)$/;

function isParentOf({ file }: Module, child: Module): boolean {
  const [folder, below] = [folderOf(file), folderOf(child.file)];
  return isWithin(folder, below) && (folder !== below || stemOf(file) === 'index') && stemOf(child.file) !== 'index';
}

/** `DialogBody` is named after `Dialog`. */
function isNamedAfter(part: Module, whole: Module): boolean {
  const [long, short] = [wordsOf(stemOf(part.file)), wordsOf(stemOf(whole.file))];
  return long.length > short.length && !HOST.test(long.at(-1)!) && short.every((word, index) => word === long[index]);
}
