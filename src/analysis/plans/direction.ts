// How natural an import is. A parent imports its child, a barrel its members, a creator what it creates, a page its
// parts, and everything the helpers. The import to remove is the one that reaches back up.
import { memoize, weakMemo } from '../../base/collections.js';
import { folderOf, isWithin } from '../../base/paths.js';
import { wordsOf } from '../../base/wording.js';
import type { Graph } from '../../graph/graph.js';
import type { Edge, Module } from '../../graph/types.js';
import { importIndexOf } from '../../model/refs.js';
import { stemOf } from './file-name.js';
import type { PlanContext } from './options.js';

/** What tells where a file stands among others. */
interface Standing {
  folder: string;
  words: string[];
  isIndex: boolean;
  isEntry: boolean;
  /** Code outside the group imports it. */
  isEntered: boolean;
  /** The files whose classes it makes or extends. */
  created: Set<Module | undefined>;
  importers: number;
}

const MANY_IMPORTERS = 20;
const CREATES = /^(create|make|build)[A-Z]/;
/** `DialogContainer` holds `Dialog`. */
const HOST = /^(screen|page|container|wrapper|provider|manager|factory|registry)$/;

export function naturalnessIn(
  graph: Graph,
  members: ReadonlySet<Module>,
  uses: PlanContext['uses'],
): PlanContext['naturalnessOf'] {
  const standingOf = memoize((module: Module): Standing => {
    const { file, facts, imports, importers } = module;
    const makings = facts.uses.filter(({ how }) => how === 'new' || how === 'extend');
    return {
      folder: folderOf(file),
      words: wordsOf(stemOf(file)),
      isIndex: stemOf(file) === 'index',
      isEntry: entriesIn(graph).has(module),
      isEntered: importers.some(({ kind, from }) => kind !== 'type' && !from.isTest && !members.has(from)),
      created: new Set(makings.map(({ ref }) => imports[importIndexOf(ref) ?? -1]?.to)),
      importers: importers.length,
    };
  });
  return memoize((edge: Edge): number => {
    const [from, to] = [standingOf(edge.from), standingOf(edge.to)];
    const creates =
      from.created.has(edge.to) || uses.get(edge)!.some(({ timing, name }) => timing === 'tag' || CREATES.test(name));
    return 2 ** (signsOfRank(from, to) - signsOfRank(to, from) + Number(creates) + Number(isHelperOf(to, from)));
  });
}

/** Moves and bypasses change no behaviour, so the direction counts for less in their effort. */
export function dampened(naturalness: number): number {
  return naturalness ** 0.25;
}

const entriesIn = weakMemo(
  ({ starts }: Graph) => new Set(starts.flatMap(({ sequence, isTest }) => (isTest ? [] : sequence.slice(-1)))),
);

/** How many signs there are that one file stands above the other. */
function signsOfRank(upper: Standing, lower: Standing): number {
  const isParent =
    isWithin(upper.folder, lower.folder) && (upper.folder !== lower.folder || upper.isIndex) && !lower.isIndex;
  // A part has few importers, and a helper many.
  const isPart = lower.importers === 1 && upper.importers < MANY_IMPORTERS;
  return (
    Number(isParent) +
    Number(isNamedAfter(lower, upper)) +
    Number(upper.isEntry) +
    Number(upper.isEntered) +
    Number(isPart)
  );
}

function isHelperOf(helper: Standing, user: Standing): boolean {
  return helper.importers >= MANY_IMPORTERS && user.importers < MANY_IMPORTERS && !helper.isIndex;
}

/** `DialogBody` is named after `Dialog`. */
function isNamedAfter({ words: long }: Standing, { words: short }: Standing): boolean {
  return long.length > short.length && !HOST.test(long.at(-1)!) && short.every((word, index) => word === long[index]);
}
