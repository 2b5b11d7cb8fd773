import type { Graph } from '../graph/graph.js';
import type { Import } from '../graph/types.js';
import type { FileView, GraphView, ImportView } from '../model/custom-rule.js';
import { WHOLE_EXPORT } from '../model/facts.js';
import { splitSpecifier } from '../project/packages.js';

/** A frozen copy, so that no plugin can change what the other rules see. */
export function viewOf({ modules }: Graph): GraphView {
  const views = new Map(modules.flatMap(({ imports }) => imports.map((link) => [link, importView(link)] as const)));
  const viewsOf = (links: readonly Import[]): readonly ImportView[] =>
    Object.freeze(links.map((link) => views.get(link)!));
  const files = modules.map(({ file, isTest, entry, imports, importers, facts }): FileView =>
    Object.freeze({
      path: file,
      isTest,
      isEntry: entry !== undefined,
      imports: viewsOf(imports),
      importedBy: viewsOf(importers),
      exports: Object.freeze(facts.exports.map(({ name }) => (name === WHOLE_EXPORT ? 'default' : name))),
    }),
  );
  const byPath = new Map(files.map((file) => [file.path, file]));
  return Object.freeze({ files: Object.freeze(files), file: (path: string) => byPath.get(path) });
}

function importView({ from, to, external, kind, fact }: Import): ImportView {
  return Object.freeze({
    from: from.file,
    to: to?.file,
    package: external === undefined ? undefined : splitSpecifier(external)[0],
    specifier: fact.specifier,
    kind,
    names: Object.freeze(fact.names.map(({ name }) => name)),
    line: fact.line,
    column: fact.column,
  });
}
