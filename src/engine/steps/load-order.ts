// Simulates the groups of every build, except for those whose verdict no edit since the last analysis can have changed.
import type { GroupVerdict } from '../../analysis/load-order/judge-group.js';
import { VerdictMemory, type Edit, type Remembered } from '../../analysis/load-order/memory/memory.js';
import type { ProgramStore } from '../../analysis/load-order/program-store.js';
import { analyseLoadOrder, type Build } from '../../analysis/load-order/rounds.js';
import type { Steps } from '../../cache/steps.js';
import type { Graph } from '../../graph/graph.js';
import type { FactReader } from '../read-facts.js';

const NAME = 'load-order';

interface Stored {
  versions: [file: string, version: string][];
  builds: Remembered[];
}

export async function judgeLoadOrder(
  graphs: readonly Graph[],
  programs: ProgramStore,
  reader: FactReader,
  steps: Steps | undefined,
): Promise<GroupVerdict[][]> {
  if (!steps)
    return analyseLoadOrder(
      graphs.map((graph) => ({ graph })),
      programs,
      reader,
    );

  const earlier = steps.get(NAME) as Stored | undefined;
  const versions = new Map(earlier?.versions);
  const edits = new Map<string, Edit>();
  for (const { file } of earlier ? graphs[0]!.modules : []) {
    const version = versions.get(file);
    if (version === reader.versions.get(file)) continue;
    edits.set(file, {
      facts: () => (version === undefined ? undefined : reader.earlier('facts', version)),
      async programs() {
        await programs.load(reader, [file]);
        return [reader.earlier('program', version!), programs.byFile.get(file)!];
      },
    });
  }
  const builds: Required<Build>[] = [];
  for (const [index, graph] of graphs.entries())
    builds.push({ graph, memory: new VerdictMemory(graph, earlier?.builds[index], edits, builds.at(-1)?.memory) });
  const verdicts = await analyseLoadOrder(builds, programs, reader);
  steps.set(NAME, {
    versions: [...reader.versions],
    builds: builds.map(({ memory }) => memory.remembered),
  } satisfies Stored);
  return verdicts;
}
