// The forms in which a module exports a declaration, and in which others pass it on.
import type { Declaration, Variable } from './declarations.js';
import { runsFirst, type Edge, type Export, type Module } from './graph.js';
import { importByName, member, quoted, refer, specifierOf, wholeModule, type Naming } from './imports.js';
import { topLevelName } from './scope.js';

const has = (module: Module, name: string) => module.exports.some(({ path }) => path[0] === name);

/** Returns the declaration's text with what exports it. */
export function exportDeclaration(naming: Naming, module: Module, { text, variables }: Declaration): string {
  const { choose } = naming;
  const offer = ({ type }: Variable, name: string) =>
    publish(naming, module, { path: [name], type, origin: module, isInOrder: true });
  const [first] = variables;
  const canBeDefault = variables.length === 1 && !has(module, 'default');
  const each = (write: (local: string, name: string) => string, rename = (name: string) => name) => {
    const lines = variables.map((variable) => {
      const name = rename(variable.name);
      offer(variable, name);
      return write(variable.name, name);
    });
    return [text, ...lines].filter(Boolean).join('\n');
  };
  if (!module.isEsm) {
    const assign = (local: string, name: string) => setExport(naming, module, name, local);
    return each(assign, choose.chance(0.1) ? () => topLevelName(naming, 'renamed') : undefined);
  }
  const list = (local: string, name: string) => `export { ${local === name ? local : `${local} as ${quoted(name)}`} };`;
  const toDefault = () => 'default';
  return choose.oneOf({
    exportKeyword: [14, () => `export ${each(() => '')}`],
    exportList: [2, () => each((local, name) => (module.footer.push(list(local, name)), ''))],
    exportRenamed: [1, () => each(list, () => topLevelName(naming, 'renamed'))],
    exportString: [0.5, () => each(list, (name) => `the ${name}`)],
    exportAsDefault: [1, () => canBeDefault && each(list, toDefault)],
    exportDefaultName: [
      first.isWritable ? 10 : 2,
      () => canBeDefault && each(() => `export default ${first.name};`, toDefault),
    ],
    exportDefault: [
      5,
      () => canBeDefault && /^(class|function)/.test(text) && `export default ${each(() => '', toDefault)}`,
    ],
  });
}

/** Returns the statement that does it, if it takes one. */
function setExport({ choose }: Naming, module: Module, name: string, value: string) {
  if (!module.replacesExports) return `${choose.chance(0.8) ? '' : 'module.'}exports${member(name)} = ${value};`;
  module.properties.push(name === value ? name : `${quoted(name)}: ${value}`);
  return '';
}

export function publish(naming: Naming, module: Module, exported: Export) {
  module.exports.push(exported);
  for (const edge of module.importers) {
    const path = edge.reExports && reExport(naming, edge, exported);
    if (!path) continue;
    const isInOrder = exported.isInOrder && runsFirst(edge);
    const mayBeCopy = exported.mayBeCopy || path[0] === 'default' || !module.isEsm;
    publish(naming, edge.from, { ...exported, path, isInOrder, mayBeCopy });
  }
}

/** Returns the path under which the importer now exports it, if it does. */
function reExport(naming: Naming, edge: Edge, exported: Export): string[] | undefined {
  const { choose } = naming;
  const { from, to } = edge;
  const [name, ...within] = exported.path;
  const source = specifierOf(edge);
  // A copy can be made only of what is there when the importer runs.
  const canCopy = exported.isInOrder && runsFirst(edge) && from.position > exported.origin.position;
  if ((!from.isEsm && !canCopy) || (name === undefined && from.isEsm)) return undefined;
  const once = (key: string, write: () => string) => {
    if (!edge.locals.has(`export ${key}`)) edge.locals.set(`export ${key}`, write());
    return edge.locals.get(`export ${key}`);
  };
  const line = (text: string, result: string) => (edge.lines.push(text), result);
  const copy = (as: string, value: string) => (edge.lines.push(setExport(naming, from, as, value)), as);

  if (edge.reExports === 'namespace' || name === undefined) {
    const space = once('*', () => {
      const as = topLevelName(naming, 'space');
      if (!from.isEsm) return copy(as, wholeModule(naming, edge));
      if (choose.chance(0.7)) return line(`export * as ${as} from ${source};`, as);
      return line(`export { ${wholeModule(naming, edge)} as ${as} };`, as);
    });
    return [space, ...exported.path];
  }
  if (edge.reExports === 'all') {
    once('*', () => {
      if (from.isEsm) return line(`export * from ${source};`, '*');
      if (!from.replacesExports) return line(`Object.assign(exports, require(${source}));`, '*');
      from.properties.push(`...${wholeModule(naming, edge)}`);
      return '*';
    });
    return name === 'default' ? undefined : exported.path;
  }
  const outer = once(name, () => {
    const keepsName = !has(from, name) && choose.chance(name === 'default' ? 0.6 : 0.85);
    const as = keepsName ? name : topLevelName(naming, 'passed');
    const clause = (local: string) => (local === as ? quoted(as) : `${quoted(local)} as ${quoted(as)}`);
    if (!from.isEsm) return copy(as, refer(naming, edge, [name]));
    if (!to.isEsm) {
      const fresh = topLevelName(naming, 'passed');
      return line(`export const ${fresh} = ${refer(naming, edge, [name])};`, fresh);
    }
    return choose.oneOf({
      exportFrom: [4, () => line(`export { ${clause(name)} } from ${source};`, as)],
      importThenExport: [1.5, () => line(`export { ${clause(importByName(naming, edge, name))} };`, as)],
      importThenDefault: [
        name === 'default' ? 10 : 1,
        () =>
          canCopy && !has(from, 'default') && line(`export default ${importByName(naming, edge, name)};`, 'default'),
      ],
    });
  });
  return [outer, ...within];
}
