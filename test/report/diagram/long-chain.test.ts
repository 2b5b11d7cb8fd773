import { expect, test } from 'vitest';
import { analyse } from '../../../src/engine/analyse.js';
import { prepareJob } from '../../../src/engine/job.js';
import { reportOf } from '../../../src/engine/report.js';
import { Config } from '../../../src/config/config.js';
import { diskSource } from '../../../src/project/disk.js';
import { collectPageData } from '../../../src/report/html/collect.js';
import { chainAsText, explainDependency } from '../../../src/report/why/chain.js';
import { findCycles } from '../../../src/report/diagram/marked-groups.js';
import { diagramOf } from '../../../src/report/diagram/diagram.js';
import { toDot } from '../../../src/report/diagram/dot.js';
import { EDGE_KINDS } from '../../../src/model/edge-kinds.js';
import { toMermaid } from '../../../src/report/diagram/mermaid.js';
import { select } from '../../../src/report/diagram/select.js';
import { createProject } from '../../support/project.js';

const LENGTH = 30_000;

test('no view recurses over a chain of 30,000 imports', { tags: 'slow' }, async () => {
  // One real link is analysed and then repeated: writing and parsing them all would take most of the suite's time.
  const job = await prepareJob({ cwd: createProject({ 'a.js': `import './b.js';`, 'b.js': '' }), cache: false });
  const { graph: sample } = await analyse(job, diskSource(job.root));
  const [first] = sample.modules;
  const modules = Array.from({ length: LENGTH + 1 }, (_, id) => ({
    ...first,
    id,
    file: `m${id}.js`,
    imports: [],
    importers: [],
  }));
  for (const [id, from] of modules.slice(0, -1).entries()) {
    const edge = { ...first.imports[0], from, to: modules[id + 1] };
    from.imports.push(edge);
    edge.to.importers.push(edge);
  }
  const graph = Object.assign(sample, { modules, byFile: new Map(modules.map((module) => [module.file, module])) });

  const cycles = { ofFiles: findCycles(graph, ['load'], new Config([])), ofUnits: [] };
  const diagram = diagramOf(
    select(graph, cycles, { scope: [], kinds: EDGE_KINDS, focus: 'm9.js', distance: Infinity }),
    cycles,
  );
  expect(toMermaid(diagram).match(/-->/g)).toHaveLength(LENGTH);
  expect(toDot(diagram).match(/->/g)).toHaveLength(LENGTH);

  const answer = explainDependency(graph, { from: 'm0.js', to: `m${LENGTH}.js` }, EDGE_KINDS);
  expect(chainAsText(answer, String).match(/ {2}imports /g)).toHaveLength(LENGTH);

  const report = reportOf(modules.length, { findings: [], problems: [], notices: [] });
  expect(collectPageData(report, graph, { linesOf: () => [], rules: [] }).imports).toHaveLength(LENGTH);
});
