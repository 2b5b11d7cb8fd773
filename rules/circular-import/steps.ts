// The steps of a plan, in the words of the user's code.
import { isWhole } from '../../src/analysis/plans/names-taken.js';
import type { NewFile } from '../../src/analysis/plans/new-files.js';
import { Tier, type PlanContext, type Removal } from '../../src/analysis/plans/options.js';
import type { Step } from '../../src/analysis/plans/plan.js';
import { firstFound, groupBy, unique, uniqueBy } from '../../src/base/collections.js';
import type { Edge } from '../../src/graph/types.js';
import type { StepData } from '../../src/model/cycle-data.js';
import { sentences } from '../rule.js';
import { dropValues, lazyChanges } from './lazy-loading.js';
import { at, MESSAGES } from './messages.js';
import { localName, nameInCode, nameOfDeclaration } from './names.js';

interface Wording {
  title: string;
  /** For a person to make. */
  changes: string[];
}

export function describeStep(context: PlanContext, step: Step): StepData {
  const { id, remedy, tier, edges, freed, newFile, options } = step;
  const { title, changes } = newFile ? wordMove(context, step, newFile) : wordImports(context, step);
  const mock = firstFound(options, (option) => option.mock);
  const shifts = firstFound(options, (option) => option.shifts);
  const carriers = options.flatMap((option) => (option.kind === 'bypass' ? option.carried : []));
  const members = [...(newFile?.extracted ?? [])].filter(([member]) => newFile!.roots.includes(member));
  const caveat = sentences(
    members.length > 0 &&
      MESSAGES.changesApi(
        members.map(([member]) => nameOfDeclaration(member)),
        members.map(([, name]) => name),
      ),
    mock && MESSAGES.missesMock(mock),
    shifts && MESSAGES.shifts(shifts),
  );
  const fix = tier === Tier.manual ? 'manual' : caveat === '' ? 'safe' : 'unsafe';
  return {
    id,
    title: carriers.length > 0 ? MESSAGES.carriesMocks(title, carriers) : title,
    remedy,
    imports: edges.map(({ from, to, fact }) => ({ from: from.file, to: to.file, line: fact.line })),
    frees: freed.length,
    freedFiles: freed.map(({ file }) => file),
    ...(newFile && { newFile: { file: newFile.file, origin: newFile.origin.file } }),
    fix,
    ...(fix === 'unsafe' && { caveat }),
    ...(fix === 'manual' && { changes: unique(changes) }),
  };
}

function wordMove(
  context: PlanContext,
  { edges }: Step,
  { file, origin, roots, declarations, extracted }: NewFile,
): Wording {
  const word = roots.some((root) => extracted.has(root)) ? MESSAGES.extract : MESSAGES.move;
  return {
    title: word(roots.map(nameOfDeclaration), origin.file, file),
    changes: [
      ...declarations.map((one) => MESSAGES.moveCode(`${origin.file}:${one.code.line}`, nameOfDeclaration(one), file)),
      ...edges.map((edge) => MESSAGES.importFrom(at(edge), namesOf(context, [edge]), file)),
    ],
  };
}

function wordImports(context: PlanContext, { remedy, options }: Step): Wording {
  const edges = options.flatMap((option) => (option.kind === 'move' ? [] : option.edge));
  const [edge] = edges as [Edge];
  const names = namesOf(context, edges);
  const { receivers = [], heirs = [] } = options[0] as Removal;
  const locals = unique(context.uses.get(edge)!.map(({ name }) => localName(edge, name)));
  const placeOf = ({ module, line }: (typeof heirs)[number]): string => `${module.file}:${line}`;
  switch (remedy) {
    case 'type-only':
      return { title: MESSAGES.typeOnly(edges), changes: edges.map(MESSAGES.keepTypes) };
    case 'bypass-barrel':
      return wordBypass(context, edges);
    case 'load-lazily':
      return { title: MESSAGES.loadLazily(edges, names), changes: edges.flatMap((one) => lazyChanges(context, one)) };
    case 'pass-as-parameter':
      return {
        title: MESSAGES.passAsParameter(edge, names, receivers.map(nameOfDeclaration)),
        changes: [
          ...receivers.map((one) =>
            MESSAGES.addParameter(`${edge.from.file}:${one.code.line}`, nameOfDeclaration(one), locals),
          ),
          ...heirs.map((heir) =>
            heir.module === edge.to || heir.module === edge.from
              ? MESSAGES.passArgument(placeOf(heir), heir.name, heir.module === edge.to ? names : locals)
              : MESSAGES.passImported(placeOf(heir), heir.name, names, edge.to.file),
          ),
          dropValues(edge),
        ],
      };
    case 'merge-files': {
      const inner = [...context.uses.keys()];
      const outer = edge.from.importers.filter(({ from }) => from !== edge.to);
      const changes = outer.map((one) => MESSAGES.replaceTarget(one, edge.to.file));
      return {
        title: MESSAGES.merge(edge),
        changes: [MESSAGES.moveAll(edge), ...inner.map(MESSAGES.deleteImport), ...changes],
      };
    }
    case 'remove': {
      const changes = heirs.map((heir) => MESSAGES.importFrom(placeOf(heir), [heir.name], edge.to.file));
      return { title: wordRemoval(edges), changes: [...edges.map(MESSAGES.deleteImport), ...changes] };
    }
    default:
      return {
        title: MESSAGES.moveTaken(edge, names),
        changes: [MESSAGES.importFrom(at(edge), names, 'the new file')],
      };
  }
}

function wordRemoval(edges: Edge[]): string {
  const [edge] = edges as [Edge];
  if (edge.from === edge.to) return MESSAGES.removeSelfImport(edge);
  if (edge.fact.names.length === 0) return MESSAGES.removeBare(edge);
  return edge.fact.syntax === 're-export' ? MESSAGES.stopReExport(edge) : MESSAGES.removeUnused(edges);
}

function wordBypass({ graph, uses }: PlanContext, edges: Edge[]): Wording {
  const sourcesOf = (edge: Edge): [file: string, names: string[]][] => {
    const passed = uniqueBy(uses.get(edge)!, ({ name }) => name).filter(
      ({ source, fromPackage }) => source ?? fromPackage,
    );
    const bySource = groupBy(passed, ({ source, fromPackage }) => source?.file ?? fromPackage!);
    return [...bySource].map(([file, own]) => [file, own.map(({ name }) => name)]);
  };
  const sources = sourcesOf(edges[0]!);
  const names = sources.flatMap(([, own]) => own.map((name) => nameInCode(graph, edges[0]!.to, name)));
  return {
    title:
      edges.length > 1
        ? MESSAGES.bypassMany(edges)
        : MESSAGES.bypassOne(
            edges[0]!,
            names,
            sources.map(([file]) => file),
          ),
    changes: edges.flatMap((edge) =>
      sourcesOf(edge).flatMap(([file, own]) => [
        MESSAGES.importFrom(at(edge), own, file),
        ...(isWhole(edge) && !own.includes('*') ? [MESSAGES.dropPrefix(edge, localName(edge, '*'), own)] : []),
      ]),
    ),
  };
}

function namesOf({ graph, uses }: PlanContext, edges: readonly Edge[]): string[] {
  return unique(edges.flatMap((edge) => uses.get(edge)!.map(({ name }) => nameInCode(graph, edge.to, name))));
}
