// The declarations that could go to a new file: what an import wants of its target, or what needs it in its own file.
import { firstFound, groupBy, memoize, unique } from '../../base/collections.js';
import { baseName, folderOf } from '../../base/paths.js';
import { wordsOf } from '../../base/wording.js';
import { isEdge, isRewritable, type Edge, type Module } from '../../graph/types.js';
import { COMPUTED_KEY, importIndexOf, isImportRef, lastStepOf, memberRef } from '../../model/refs.js';
import { isComponentFile } from '../../project/file-kinds.js';
import { declarationsIn, withNeeded, withUsers, type Declaration } from './declarations.js';
import { dampened } from './direction.js';
import { isPublic } from './exposure.js';
import { stemOf } from './file-name.js';
import { isStarExport, isWhole } from './names-taken.js';
import { Tier, type Move, type PlanContext } from './options.js';
import { fileBeside, isRedirectable, mayTakeFrom } from './redirects.js';
import type { ImportUse } from './uses.js';

/** More than this is a split of the file, which its authors should design. */
const MAX_STATEMENTS = 30;
/** In characters. Either side of so little code may move. */
const SMALL = 1000;
const EFFORT = { newFile: 3, perThousandCharacters: 1, perImporter: 0.25, upward: 4, mainExport: 12, largerSide: 4 };

export class Moves {
  private readonly found = new Map<string, Move | undefined>();
  private readonly usesWanting: Map<Declaration | undefined, ImportUse[]>;
  private readonly usesBy: Map<Declaration | undefined, ImportUse[]>;

  constructor(private readonly context: PlanContext) {
    const uses = [...context.uses.values()].flat();
    this.usesWanting = groupBy(uses, ({ wanted }) => wanted);
    this.usesBy = groupBy(uses, ({ user }) => user);
  }

  /** Those of the declaration, or those that it makes itself. */
  usesOf(declaration: Declaration, areItsOwn: boolean): ImportUse[] {
    return (areItsOwn ? this.usesBy : this.usesWanting).get(declaration) ?? [];
  }

  all(): Move[] {
    for (const [edge, uses] of this.context.uses) {
      if (edge.kind !== 'load' || edge.from === edge.to) continue;
      const wanted = unique(uses.flatMap((use) => use.wanted ?? []));
      for (const some of groupBy(wanted, ({ module }) => module).values()) {
        for (const roots of some.length > 1 ? [some, ...some.map((one) => [one])] : [some]) {
          this.add(unique(roots.map((one) => one.owner ?? one)), 'whole');
          if (roots.some(({ member }) => member)) this.add(roots, 'members');
        }
      }
      if (uses.every(({ user }) => user)) this.add(unique(uses.map(({ user }) => user!.owner ?? user!)), 'users');
    }
    return [...this.found.values()].filter((move) => move !== undefined);
  }

  /** Whether the import can take the declaration from the new file. */
  follows({ edge }: ImportUse, move: Move): boolean {
    const { uses, mayImport } = this.context;
    const takesOnlyMoved = (): boolean =>
      move.remedy !== 'extract-member' &&
      uses.get(edge)!.every(({ wanted, name }) => wanted?.name === name && move.declarations.has(wanted));
    return (
      (isRedirectable(edge) || move.tier === Tier.manual) &&
      (!isWhole(edge) || takesOnlyMoved()) &&
      (move.remedy !== 'extract-member' || !isComponentFile(edge.from.file)) &&
      mayTakeFrom(edge, fileBeside(move.module), mayImport)
    );
  }

  private add(roots: Declaration[], what: 'whole' | 'members' | 'users'): void {
    const { module } = roots[0]!;
    const names = roots.map(({ name, owner }) => (owner ? `${owner.name}.${name}` : name));
    const key = `${what}\n${module.file}\n${names.sort().join()}`;
    if (this.found.has(key)) return;
    const isUpward = what === 'users';
    const declarations = isUpward ? withUsers(roots, this.exportsIn(module)) : withNeeded(roots, what === 'members');
    const isPossible =
      this.canMove(module, declarations) &&
      (what !== 'members' || this.canExtract(declarations)) &&
      (!isUpward || this.canMoveUp(module, declarations));
    this.found.set(key, isPossible ? this.moveOf(key, roots, declarations, isUpward) : undefined);
  }

  private moveOf(key: string, given: Declaration[], declarations: ReadonlySet<Declaration>, isUpward: boolean): Move {
    const { module } = given[0]!;
    const { graph, mocks, naturalnessOf } = this.context;
    const moved = [...declarations];
    const roots = unique([...(isUpward ? [] : given), ...moved.filter(this.exportsIn(module))]).toSorted(
      (a, b) => a.code.line - b.code.line,
    );
    const isExtraction = moved.some(({ owner }) => owner && !declarations.has(owner));
    const uses = moved.flatMap((one) => this.usesWanting.get(one) ?? []);
    const mock = firstFound(uses, ({ edge, name }) => mocks.missedBy(edge, name, module, true));
    const size = sizeOf(moved);
    const names = new Set(moved.map(({ name }) => name));
    const importers = module.importers.filter(({ fact }) => fact.names.some(({ name }) => names.has(name)));
    const effort =
      EFFORT.newFile +
      (size / 1000) * EFFORT.perThousandCharacters +
      importers.length * EFFORT.perImporter +
      (isUpward ? EFFORT.upward : 0) +
      (moved.some(this.mainExportOf(module)) ? EFFORT.mainExport : 0) +
      (size > SMALL && size * 2 > sizeOf(declarationsIn(graph)(module).all) ? EFFORT.largerSide : 0);
    const served = isUpward ? moved.flatMap((one) => this.usesOf(one, true)) : uses;
    const naturalness = served.reduce((least, { edge }) => Math.min(least, naturalnessOf(edge)), Infinity);
    const tier = !isRewritable(module) ? Tier.manual : mock ? Tier.assumed : isExtraction ? Tier.changesApi : Tier.safe;
    const remedy = isExtraction ? 'extract-member' : 'move-declarations';
    const shifts = this.hazardOf(module, moved, uses, isUpward);
    return {
      kind: 'move',
      key,
      remedy,
      tier,
      effort: effort * dampened(naturalness),
      mock,
      shifts,
      module,
      roots,
      declarations,
      isUpward,
    };
  }

  /** Its importers load the new file in place of the old one, and the old one no longer loads what only it needs. */
  private hazardOf(
    module: Module,
    moved: Declaration[],
    uses: readonly ImportUse[],
    isUpward: boolean,
  ): Module | undefined {
    const { hazards } = this.context;
    const carried = importsOf(module, moved);
    const runsCode = moved.some(
      ({ code }) =>
        code.kind === 'value' || code.mentions.some(([ref, , timing]) => timing === 'load' && isImportRef(ref)),
    );
    const targets = [...carried.map(({ to }) => to), ...(isUpward ? [module] : [])];
    const staying = new Set(
      importsOf(
        module,
        declarationsIn(this.context.graph)(module).all.filter((one) => !moved.includes(one)),
      ),
    );
    return (
      firstFound(unique(uses.map(({ edge }) => edge)), (edge) => hazards.of(edge, targets, runsCode)) ??
      firstFound(carried, (edge) => (staying.has(edge) ? undefined : hazards.of(edge, [], runsCode)))
    );
  }

  private canMove(module: Module, declarations: ReadonlySet<Declaration>): boolean {
    const { all } = declarationsIn(this.context.graph)(module);
    const statements = [...declarations].filter(({ member }) => !member);
    const isExported = this.exportsIn(module);
    const keepsPurpose =
      isComponentFile(module.file) ||
      module.imports.some(({ fact }) => fact.names.some(({ use }) => use === 'export')) ||
      all.some((one) => !declarations.has(one) && (isExported(one) || one.code.kind === 'statement'));
    // Outside ES modules, the file that a variable leaves would keep only a copy.
    const isCopied = ({ statement }: Declaration): boolean =>
      !module.facts.isEsSyntax && statement.kind !== 'statement' && statement.follows !== undefined;
    // `registry.set(…)` below `const registry = new Map()`, or `client.use(…)`
    const isSetUpLater = ({ name, code, neededBy }: Declaration): boolean =>
      neededBy.some(
        (user) =>
          !declarations.has(user) &&
          (user.statement.setsUp?.includes(name) ?? false) &&
          (code.kind === 'constant' || user.code.kind === 'statement'),
      );
    // That would only rename the file, which only an entry cannot be.
    const isMostOfFile =
      statements.some(this.mainExportOf(module)) && sizeOf([...declarations]) > Math.max(SMALL, sizeOf(all) * 0.6);
    return (
      keepsPurpose &&
      (!isMostOfFile || module.entry !== undefined) &&
      !module.isVariant &&
      this.keepsRules(module, declarations) &&
      statements.length <= MAX_STATEMENTS &&
      !statements.some((one) => one.statement.isPinned || isCopied(one) || isSetUpLater(one))
    );
  }

  private keepsRules(module: Module, declarations: ReadonlySet<Declaration>): boolean {
    const { mayImport } = this.context;
    const beside = fileBeside(module);
    return mayImport(module, beside) && importsOf(module, declarations).every(({ to }) => mayImport(beside, to));
  }

  /** A member that is assigned anywhere has to stay the one place of its value, and one that is read must not change. */
  private canExtract(declarations: ReadonlySet<Declaration>): boolean {
    const loose = [...declarations].filter(({ owner }) => owner && !declarations.has(owner));
    return (
      loose.length > 0 &&
      loose[0]!.module.facts.isEsSyntax &&
      loose.every(({ module, name }) => !this.keysAssignedAround(module).has(name)) &&
      loose.every(
        ({ module, owner }) => !module.facts.writes.some(({ ref }) => ref === memberRef(owner!.name, COMPUTED_KEY)),
      ) &&
      loose.every(({ imports }) => imports.every(([, , timing]) => timing !== 'load'))
    );
  }

  /** The old file cannot pass on what stands above it, so every importer has to follow. */
  private canMoveUp(module: Module, declarations: ReadonlySet<Declaration>): boolean {
    const { graph, members, mocks, mayImport } = this.context;
    const moved = [...declarations];
    const names = module.facts.exports.flatMap(({ name, ref }) =>
      declarations.has(declarationsIn(graph)(module).exported(ref)!) ? name : [],
    );
    const follows = (edge: Edge): boolean =>
      edge.fact.names.every(({ name }) => name !== '*' && !names.includes(name)) ||
      (isRedirectable(edge) &&
        (!isWhole(edge) || (isStarExport(edge) && edge.kind === 'load' && !members.has(edge.from))) &&
        mayTakeFrom(edge, fileBeside(module), mayImport));
    // What it needs of the old file has to be exported there, which `export *` would hand on, or could hide.
    const gainsExport = moved.some(({ needs }) =>
      needs.some((one) => !declarations.has(one) && !this.exportsIn(module)(one.owner ?? one)),
    );
    const meetsStar = module.facts.starExports.length > 0 || module.importers.some(isStarExport);
    return (
      !(gainsExport && meetsStar) &&
      module.facts.isEsSyntax &&
      isRewritable(module) &&
      names.length > 0 &&
      !names.includes('default') &&
      !moved.some(this.mainExportOf(module)) &&
      !moved.some(({ name }) => name === 'default') &&
      !isPublic(graph, module) &&
      !mocks.isMocked(module) &&
      module.importers.every(follows)
    );
  }

  private readonly exportsIn = memoize((module: Module) => {
    const declarations = declarationsIn(this.context.graph)(module);
    const exported = new Set(module.facts.exports.map(({ ref }) => declarations.exported(ref)));
    return (one: Declaration): boolean => exported.has(one);
  });

  /** What the file is named after, or exports as its default. Without it, the file's name would be wrong. */
  private readonly mainExportOf = memoize((module: Module) => {
    const stem = stemOf(module.file);
    const subject = wordsOf(stem === 'index' ? baseName(folderOf(module.file)) : stem).join('');
    const ref = this.context.graph.names.exportsOf(module).get('default')?.ref;
    const byDefault = ref === undefined ? undefined : declarationsIn(this.context.graph)(module).exported(ref);
    return (one: Declaration): boolean =>
      one === byDefault || (this.exportsIn(module)(one) && one.name.toLowerCase().replace(/[$_]/g, '') === subject);
  });

  private readonly keysAssignedAround = memoize((module: Module): Set<string> => {
    const users = new Set([module]);
    for (const { importers } of users)
      for (const { from, to, fact } of importers)
        if (to === module || (fact.names.length > 0 && to.imports.some(({ fact: own }) => own.syntax === 're-export')))
          users.add(from);
    const writes = [...users].flatMap(({ facts }) => facts.writes);
    return new Set(writes.filter(({ how }) => how !== 'call').map(({ ref }) => lastStepOf(ref)));
  });
}

function importsOf(module: Module, declarations: Iterable<Declaration>): Edge[] {
  const refs = [...declarations].flatMap(({ imports }) => imports.map(([ref]) => ref));
  return unique(refs.map((ref) => module.imports[importIndexOf(ref)!]!)).filter(isEdge);
}

function sizeOf(declarations: readonly Declaration[]): number {
  const all = new Set(declarations);
  return declarations.reduce((sum, { owner, code }) => sum + (owner && all.has(owner) ? 0 : code.size), 0);
}
