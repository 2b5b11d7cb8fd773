// The simulation claims only what it is sure of. A fix must also avoid the early reads that are merely conceivable.
import { findGroups } from '../../analysis/cycles/groups.js';
import type { Module } from '../../graph/types.js';
import type { Draft } from '../draft.js';
import type { Failure } from './failure.js';
import { LoadReach } from './load-reach.js';
import { reroutedOnWayTo, type Loaders } from './rerouting.js';
import { startsAbove } from './starts.js';

interface Run {
  turns: ReadonlyMap<string, number>;
  loaderOf: Loaders;
}

/** No file may get ahead of one whose values it may read as it loads. `made` lies between the two versions. */
export function overtakenFiles(before: Draft, after: Draft, made: Draft): Failure[] {
  const { graph } = after;
  const groups = findGroups(graph.modules, graph.edges(['load'])).map(({ modules }) => new LoadReach(after, modules));
  if (groups.length === 0) return [];
  const changed = [...made.contents.keys()].filter((file) => before.graph.byFile.has(file));
  const failures = new Map<Module, Failure>();
  for (const { file } of startsAbove(before.graph, changed, made.context.untracked).flat()) {
    const [old, next] = [runFrom(before.graph.byFile.get(file)!), runFrom(graph.byFile.get(file)!)];
    const isAhead = ({ turns }: Run, reader: Module, origin: Module): boolean =>
      turns.get(reader.file)! < turns.get(origin.file)!;
    for (const group of groups) {
      for (const reader of group.members) {
        if (failures.has(reader) || !next.turns.has(reader.file)) continue;
        const read = group
          .readsOf(reader)
          .find(({ module }) => isAhead(next, reader, module) && !isAhead(old, reader, module));
        if (!read) continue;
        const origin = read.module.file;
        const culprit =
          reroutedOnWayTo(reader.file, next.loaderOf, before.graph) ??
          reroutedOnWayTo(origin, old.loaderOf, graph) ??
          reroutedOnWayTo(reader.file, old.loaderOf, graph);
        failures.set(reader, {
          reason: `starting from ${file}, ${reader.file} might read ${read.name === '*' ? 'an export' : read.name} before ${origin} has run`,
          files: [culprit ?? reader.file],
        });
      }
    }
  }
  return [...failures.values()];
}

/** Each module runs after all that it imports, except for those that are still loading. */
function runFrom(start: Module): Run {
  const turns = new Map<string, number>();
  const loaderOf = new Map<string, string>();
  const path = [{ module: start, next: 0 }];
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const link = top.module.imports[top.next++];
    if (!link) turns.set(path.pop()!.module.file, turns.size);
    else if (link.to && link.kind === 'load' && link.to !== start && !loaderOf.has(link.to.file)) {
      loaderOf.set(link.to.file, top.module.file);
      path.push({ module: link.to, next: 0 });
    }
  }
  return { turns, loaderOf };
}
