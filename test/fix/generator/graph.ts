// The modules of a program and the imports between them. They are chosen before any code, so that the order in which
// the modules run is known, and code can be kept to what is initialised by then.
import type { Choices } from './choices.js';
import type { Type } from './types.js';

export interface Module {
  file: string;
  isEsm: boolean;
  isBarrel: boolean;
  /** It imports nothing, and most others import it. */
  holdsState: boolean;
  /** A CommonJS module that assigns `module.exports` at its end, and so is empty for a cycle. */
  replacesExports: boolean;
  /** What it assigns there is one of its declarations. */
  exportsOneValue?: boolean;
  edges: Edge[];
  importers: Edge[];
  /** Its place in the order in which the modules finish. */
  position: number;
  exports: Export[];
  body: string[];
  /** What stands after the body. */
  footer: string[];
  /** The properties of the object that replaces `module.exports`. */
  properties: string[];
}

export interface Edge {
  from: Module;
  to: Module;
  /** How the importer passes the exports on, if it does. */
  reExports?: 'all' | 'namespace' | 'each';
  lines: string[];
  /** Of the one statement that imports by name. */
  specifiers: string[];
  /** The text that refers to each export, and under '*' to the namespace. */
  locals: Map<string, string>;
}

export interface Export {
  /** The name, and then the names within a namespace. Empty for `module.exports` itself. */
  path: string[];
  type: Type;
  origin: Module;
  /** Each module on the way from the origin runs after the one before it. */
  isInOrder: boolean;
  /** A module on the way may have copied the value, which is then missing until that module has run. */
  mayBeCopy?: boolean;
}

const STEMS = ['cart', 'user', 'page', 'theme', 'order'];
/** These have to be encoded in a URL. */
const ODD_STEMS = ['c#', 'two words', '100%'];

/** In the order in which they finish, so the entry comes last. */
export function planModules(choose: Choices): Module[] {
  const format = choose.pick(['esm', 'esm', 'esm', 'esm', 'commonjs', 'commonjs', 'mixed']);
  const isEsm = format !== 'commonjs';
  const create = (stem: string, traits: Partial<Module> = {}): Module => ({
    file: stem + (format === 'mixed' && traits.isEsm === false ? '.cjs' : '.js'),
    isEsm,
    isBarrel: false,
    holdsState: false,
    replacesExports: choose.chance(0.25),
    position: -1,
    ...{ edges: [], importers: [], exports: [], body: [], footer: [], properties: [] },
    ...traits,
  });
  const link = (from: Module, to: Module, reExports?: Edge['reExports']) => {
    if (from === to || (to.isEsm && !from.isEsm) || from.edges.some((edge) => edge.to === to)) return;
    const edge: Edge = { from, to, reExports, lines: [], specifiers: [], locals: new Map() };
    from.edges.splice(choose.below(from.edges.length + 1), 0, edge);
    to.importers.push(edge);
  };
  const reExport = (from: Module, to: Module) =>
    link(from, to, from.isEsm === to.isEsm ? choose.pick(['all', 'all', 'each', 'each', 'namespace']) : 'each');

  const odd = choose.chance(0.05) ? choose.pick(ODD_STEMS) : undefined;
  const plain = choose.times(2, choose.pick([2, 3, STEMS.length]), (index) =>
    create(`lib/${(index === 1 && odd) || STEMS[index]}`, { isEsm: isEsm && (format !== 'mixed' || index > 0) }),
  );
  const barrels = ['lib/index', 'index'].slice(0, choose.pick([0, 0, 0, 1, 1, 1, 2])).map((stem) => {
    return create(stem, { isBarrel: true });
  });
  const modules = [...plain, ...barrels];
  for (const [index, module] of modules.entries()) {
    for (const lower of modules.slice(0, index)) {
      if (choose.chance(module.isBarrel ? (module === barrels[0] || lower.isBarrel ? 0.85 : 0.2) : 0.04))
        reExport(module, lower);
      else if (!module.isBarrel && choose.chance(barrels.length > 0 ? 0.25 : 0.6)) link(module, lower);
    }
  }
  // These close the cycles.
  choose.times(1, plain.length > 3 ? 2 : 1, () => {
    const index = choose.below(plain.length - (barrels.length > 0 ? 0 : 1));
    const above =
      barrels.length > 0 && (choose.chance(0.7) || index === plain.length - 1) ? barrels : plain.slice(index + 1);
    const [from, to] = [plain[index], choose.pick(above)];
    link(from, to);
    if (to.isBarrel) reExport(barrels[0], from);
    else link(to, from);
  });

  if (choose.chance(0.85)) {
    const state = create('state', { holdsState: true, isEsm: plain[0].isEsm });
    for (const module of plain) if (choose.chance(0.9)) link(module, state);
    modules.unshift(state);
  }

  for (const module of plain) {
    const canBeOneValue = !module.isEsm && module.replacesExports && !module.edges.some(({ reExports }) => reExports);
    module.exportsOneValue = canBeOneValue && choose.chance(0.5);
  }

  const main = create('main');
  const order: Module[] = [];
  const seen = new Set<Module>();
  const visit = (module: Module) => {
    if (seen.has(module)) return;
    seen.add(module);
    for (const { to } of module.edges) visit(to);
    module.position = order.push(module) - 1;
  };
  for (const module of choose.chance(0.6) ? modules.toReversed() : choose.shuffled(modules)) {
    if (seen.has(module) && choose.chance(0.4)) continue;
    link(main, module);
    main.edges.sort((a, b) => Number(a.to === module) - Number(b.to === module));
    visit(module);
  }
  visit(main);
  return order;
}

export const runsFirst = ({ from, to }: Edge) => to.position < from.position;
