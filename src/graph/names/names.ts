// Follows a name through imports, renames, barrels and aliases to where it is declared.
import { getOrCreate, memoize, unique } from '../../base/collections.js';
import { WHOLE_EXPORT, type BindingFact, type ExportFact } from '../../model/facts.js';
import {
  directImportOf,
  EXPORTS,
  firstKeyOf,
  importIndexOf,
  isImportRef,
  joinRef,
  stepsOf,
  type Ref,
} from '../../model/refs.js';
import type { BindingTarget, Import, Module, Target } from '../types.js';
import { LongChains } from './long-chains.js';

/** An export that is no mere re-export of another module's export. */
export interface Origin {
  module: Module;
  /** Its name among that module's exports. */
  name: string;
  ref: Ref;
  /** Somewhere on the way it was passed on with `type`. */
  typeOnly: boolean;
}

interface StarIndex {
  /** The names that the modules behind `export *` export themselves. */
  direct: Map<string, Module>;
  /** Those of them that have `export *` too. */
  barrels: Module[];
}

/** More than real aliases ever take, so that `const a = b, b = a` ends. */
const MAX_ALIAS_STEPS = 200;

/** No real project sends a name through this many barrels. */
const LONG_CHAIN = 1000;

export class Names {
  /** `asked` collects the export names that are looked up. */
  constructor(private readonly asked?: Set<string>) {}

  private readonly longChains = new LongChains();
  private readonly originsAt = memoize<Module, Map<string, Origin | undefined>>(() => new Map());
  private readonly providersAt = memoize<Module, Map<string, Module | undefined>>(() => new Map());
  private readonly targetsAt = memoize<Module, Map<Ref, Target | undefined>>(() => new Map());

  readonly bindingsOf = memoize((module: Module): ReadonlyMap<string, BindingFact> => byName(module.facts.bindings));
  readonly exportsOf = memoize((module: Module): ReadonlyMap<string, ExportFact> => byName(module.facts.exports));
  readonly starExportsOf = memoize((module: Module): ReadonlySet<number> => new Set(module.facts.starExports));

  /** Also the names behind `export *`. */
  readonly exportNamesOf = memoize((start: Module): readonly string[] => {
    const modules = new Set([start]);
    for (const { facts, imports } of modules)
      for (const star of facts.starExports) modules.add(imports[star]!.to ?? start);
    const names = [...modules].flatMap((module) =>
      module.facts.exports.map(({ name }) => name).filter((name) => module === start || name !== 'default'),
    );
    return unique(names);
  });

  /** What a ref in a module's facts stands for; undefined where it leads into a file that is not analysed. */
  resolve(module: Module, ref: Ref): Target | undefined {
    return getOrCreate(this.targetsAt(module), ref, () => this.follow(module, stepsOf(ref), true));
  }

  /** Like `resolve`, but stops at `const alias = original`, as the compiler does. */
  declarationOf(module: Module, ref: Ref): Target | undefined {
    return this.follow(module, stepsOf(ref), false);
  }

  /** The module that declares what the ref stands for, if that is a binding. For most refs it takes no resolving. */
  homeOf(module: Module, ref: Ref): Module | undefined {
    const index = importIndexOf(ref);
    const to = index === undefined ? undefined : module.imports[index]!.to;
    if (index !== undefined && !to) return undefined;
    const key = to && firstKeyOf(ref);
    const origin = key === undefined ? undefined : this.originOf(to!, key);
    const home = to ? (origin && !isImportRef(origin.ref) ? origin.module : undefined) : module;
    if (home && !this.mayLeadElsewhere(home)) return home;
    const target = this.resolve(module, ref);
    return target?.kind === 'binding' ? target.module : undefined;
  }

  /** Whether a ref to one of the module's own variables may stand for another module's. */
  private readonly mayLeadElsewhere = memoize(
    ({ facts }: Module) =>
      !facts.isEsSyntax || facts.isMixed || facts.bindings.some(({ value }) => value?.kind === 'alias'),
  );

  originOf(start: Module, exportName: string): Origin | undefined {
    const found = this.originsAt(start).get(exportName);
    if (found) return found;
    const chain: { known: Map<string, Origin | undefined>; name: string; typeOnly: boolean }[] = [];
    let origin: Origin | undefined;
    for (let module = start, name = exportName; ;) {
      const known = this.originsAt(module);
      if (known.has(name)) {
        origin = known.get(name);
        break;
      }
      known.set(name, undefined);
      const provider = this.providerOf(module, name);
      if (!provider) break;
      const { ref, typeOnly = false } = this.exportsOf(provider).get(name)!;
      const { index, name: next } = directImportOf(ref) ?? {};
      const link = next === undefined ? undefined : provider.imports[index!];
      const isTypeStar = provider !== module && this.typeOnlyStarsOf(module).has(provider);
      chain.push({ known, name, typeOnly: typeOnly || isTypeStar || (!!link && isImportedAsType(link, next!)) });
      if (!link?.to || !this.providerOf(link.to, next!)) {
        origin = { module: provider, name, ref, typeOnly: false };
        break;
      }
      module = link.to;
      name = next!;
    }
    for (const { known, name, typeOnly } of chain.reverse()) {
      if (origin && typeOnly) origin = { ...origin, typeOnly };
      known.set(name, origin);
    }
    return origin;
  }

  /** The module that lists the export itself: this one, or one behind its `export *`. */
  providerOf(start: Module, name: string): Module | undefined {
    this.asked?.add(name);
    if (this.exportsOf(start).has(name)) return start;
    if (start.facts.starExports.length === 0 || name === 'default' || name === WHOLE_EXPORT) return undefined;
    const sole = this.longChains.soleProvider(start, name);
    if (sole) return sole;
    // Most names are found at the first barrel, with no search.
    const own = this.starIndexOf(start);
    const near = own.direct.get(name) ?? this.providersAt(start).get(name);
    if (near || own.barrels.length === 0 || this.providersAt(start).has(name)) return near;

    const reachedFrom = new Map<Module, Module | undefined>([[start, undefined]]);
    for (const barrel of reachedFrom.keys()) {
      if (reachedFrom.size > LONG_CHAIN) this.longChains.add(start);
      const { direct, barrels } = this.starIndexOf(barrel);
      const provider = direct.get(name) ?? this.providersAt(barrel).get(name);
      if (provider) {
        for (let step: Module | undefined = barrel; step; step = reachedFrom.get(step))
          this.providersAt(step).set(name, provider);
        return provider;
      }
      if (this.providersAt(barrel).has(name)) continue;
      for (const next of barrels) if (!reachedFrom.has(next)) reachedFrom.set(next, barrel);
    }
    for (const barrel of reachedFrom.keys()) this.providersAt(barrel).set(name, undefined);
    return undefined;
  }

  private readonly starIndexOf = memoize((module: Module): StarIndex => {
    const index: StarIndex = { direct: new Map(), barrels: [] };
    for (const star of module.facts.starExports) {
      const target = module.imports[star]?.to;
      if (!target) continue;
      for (const { name } of target.facts.exports) if (!index.direct.has(name)) index.direct.set(name, target);
      if (target.facts.starExports.length > 0) index.barrels.push(target);
    }
    return index;
  });

  private readonly typeOnlyStarsOf = memoize(
    ({ facts, imports }: Module) =>
      new Set(facts.starExports.flatMap((star) => (facts.imports[star]!.loads === 'never' ? [imports[star]!.to] : []))),
  );

  private follow(start: Module, startPath: string[], throughAliases: boolean): Target | undefined {
    let module = start;
    let path = startPath;
    for (let step = 0; step < MAX_ALIAS_STEPS; step++) {
      const index = importIndexOf(path[0]!);
      if (index !== undefined) {
        const { to, external } = module.imports[index]!;
        if (!to)
          return external === undefined ? undefined : { kind: 'package', specifier: external, path: path.slice(1) };
        const isInterop = path[1] === 'default' && !this.providerOf(to, 'default');
        const rest = path.slice(isInterop ? 2 : 1);
        const named = rest.length > 0 ? this.originOf(to, rest[0]!) : undefined;
        const origin = named ?? this.originOf(to, WHOLE_EXPORT);
        if (!origin) return rest.length === 0 ? { kind: 'module', module: to } : undefined;
        module = origin.module;
        path = [...stepsOf(origin.ref), ...(named ? rest.slice(1) : rest)];
        continue;
      }

      const target = this.localTarget(module, path);
      const alias =
        target?.binding.kind === 'const' && target.binding.value?.kind === 'alias' ? target.binding.value : undefined;
      const ownExport =
        !target && path[0] === EXPORTS ? this.exportsOf(module).get(path[1] ?? WHOLE_EXPORT) : undefined;
      if (alias && (throughAliases || path[0] === 'default')) path = [...stepsOf(alias.ref), ...target!.path];
      else if (ownExport) path = [...stepsOf(ownExport.ref), ...path.slice(2)];
      else return target ?? { kind: 'global', path };
    }
    return undefined;
  }

  /** The binding with the longest name that the path starts with. */
  private localTarget(module: Module, path: string[]): BindingTarget | undefined {
    const bindings = this.bindingsOf(module);
    for (let length = Math.min(path.length, 4); length > 0; length--) {
      const binding = bindings.get(length === 1 ? path[0]! : joinRef(...path.slice(0, length)));
      if (binding) return { kind: 'binding', module, binding, path: path.slice(length) };
    }
    return undefined;
  }
}

function byName<Item extends { name: string }>(items: readonly Item[]): Map<string, Item> {
  const map = new Map<string, Item>();
  for (const item of items) map.set(item.name, item);
  return map;
}

function isImportedAsType({ fact }: Import, name: string): boolean {
  return fact.syntax === 'import' && fact.names.some((imported) => imported.typeOnly && imported.name === name);
}
