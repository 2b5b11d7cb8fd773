import { groupBy, unique } from '../base/collections.js';
import type { Graph } from '../graph/graph.js';
import type { RecognisedTool } from '../model/report.js';
import type { Toolchain } from '../toolchain/toolchain.js';

/** One line of the report for each tool and configuration. */
export function describeToolchain({ setups }: Toolchain, { starts }: Graph): RecognisedTool[] {
  const startsOf = groupBy(starts, ({ setup }) => setup);
  return [...groupBy(setups, ({ tool, folder, config }) => `${tool}\0${folder}\0${config}`).values()].flatMap(
    (same) => {
      const { tool, folder, config } = same[0]!;
      const own = same.flatMap((setup) => startsOf.get(setup) ?? []);
      const files = own.flatMap(({ sequence, setup }) => (setup!.tests?.shareModules ? sequence : sequence.at(-1)));
      if (config === undefined && files.length === 0 && same.every(({ aliases }) => !aliases?.length)) return [];
      return {
        tool,
        folder,
        config,
        aliases: unique(
          same.flatMap(({ aliases = [], moduleFolders = [] }) => [
            ...aliases.map(({ name }) => name),
            ...moduleFolders.map((at) => `${at}/*`),
          ]),
        ),
        builds: unique(
          same.flatMap(({ builds = [], extraBuild = [] }) => [builds, extraBuild].flat().map(({ name }) => name)),
        ),
        starts: new Set(files).size,
      };
    },
  );
}
