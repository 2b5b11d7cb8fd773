// The forms in which one module refers to the exports of another.
import path from 'node:path';
import { runsFirst, type Edge, type Export } from './graph.js';
import { topLevelName, type Binding, type Scope } from './scope.js';

export type Naming = Pick<Scope, 'choose' | 'names'>;

const isIdentifier = (name: string) => /^\w+$/.test(name);
export const quoted = (name: string) => (isIdentifier(name) ? name : `'${name}'`);
export const member = (name: string) => (isIdentifier(name) ? `.${name}` : `['${name}']`);

export function specifierOf({ from, to }: Edge) {
  const relative = path.posix.relative(path.posix.dirname(from.file), to.file).replace(/^(?!\.)/, './');
  return `'${from.isEsm ? relative.split('/').map(encodeURIComponent).join('/') : relative}'`;
}

export const bindingFor = (naming: Naming, edge: Edge, exported: Export): Binding => ({
  type: exported.type,
  isShared: exported.origin.holdsState,
  refer: () => refer(naming, edge, exported.path),
});

export function refer(naming: Naming, edge: Edge, [name, ...within]: string[]) {
  if (name === undefined) return wholeModule(naming, edge);
  if (!edge.locals.has(name)) edge.locals.set(name, importOne(naming, edge, name));
  return edge.locals.get(name) + within.map(member).join('');
}

function importOne(naming: Naming, edge: Edge, name: string): string {
  const { choose } = naming;
  const { from, to } = edge;
  const isUnfinished = !from.isEsm && !runsFirst(edge);
  if (choose.chance(from.isEsm ? 0.15 : 0.3) || isUnfinished) return wholeModule(naming, edge) + member(name);
  // Node finds the names of a CommonJS module by its text, and misses some in an object literal or passed on.
  const isHidden = to.replacesExports || to.edges.some(({ reExports }) => reExports);
  if (from.isEsm && !to.isEsm && isHidden) return wholeModule(naming, edge) + member(name);
  return importByName(naming, edge, name);
}

export function importByName(naming: Naming, edge: Edge, name: string) {
  const { choose } = naming;
  const isTaken = edge.from.edges.some(({ specifiers }) => specifiers.includes(name));
  const isOwn = edge.from.exports.some(
    ({ path, origin, mayBeCopy }) => path[0] === name && (origin === edge.from || mayBeCopy),
  );
  const keepsName = naming.names.includes(name) && !isTaken && !isOwn && choose.chance(0.85);
  const local = keepsName ? name : topLevelName(naming, 'taken');
  if (edge.from.isEsm && name === 'default' && choose.chance(0.8))
    edge.lines.push(`import ${local} from ${specifierOf(edge)};`);
  else edge.specifiers.push(keepsName ? name : `${quoted(name)}${edge.from.isEsm ? ' as' : ':'} ${local}`);
  return local;
}

export function wholeModule(naming: Naming, edge: Edge) {
  const { from, to } = edge;
  const isLate = !from.isEsm && !runsFirst(edge) && (to.replacesExports || naming.choose.chance(0.1));
  if (isLate) return `require(${specifierOf(edge)})`;
  if (!edge.locals.has('*')) {
    const local = topLevelName(naming, 'lib');
    const clause = to.isEsm ? `* as ${local}` : local;
    edge.locals.set('*', local);
    edge.lines.push(
      from.isEsm ? `import ${clause} from ${specifierOf(edge)};` : `const ${local} = require(${specifierOf(edge)});`,
    );
  }
  return edge.locals.get('*');
}

/** An edge that no code uses still has to load its module, if the planned order depends on it. */
export function importLines(naming: Naming, edge: Edge): string[] {
  const { from, to, lines, specifiers } = edge;
  const isUnused = () => lines.length + specifiers.length === 0;
  const name = to.exports.find(({ path }) => path.length > 0)?.path[0];
  if (isUnused() && name && from.isEsm && to.isEsm && naming.choose.chance(0.5)) {
    const local = importByName(naming, edge, name);
    if (naming.choose.chance(0.5))
      from.footer.push(`/** @typedef {typeof ${local}} ${topLevelName(naming, 'Shape')} */`);
  }
  const specifier = specifierOf(edge);
  if (isUnused()) return runsFirst(edge) ? [from.isEsm ? `import ${specifier};` : `require(${specifier});`] : [];
  const list = `{ ${specifiers.join(', ')} }`;
  const byName = from.isEsm ? `import ${list} from ${specifier};` : `const ${list} = require(${specifier});`;
  return specifiers.length > 0 ? [byName, ...lines] : lines;
}
