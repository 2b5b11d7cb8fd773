// What is the same about a module in every run on a group, worked out once.
import { isEdge, type Edge, type Import, type Module } from '../../../graph/types.js';
import type { Code, Program } from '../../../model/program.js';
import type { ModuleFormat } from '../../../project/compiler-options.js';
import type { Loader } from '../../../toolchain/behaviour.js';
import { formatUnder, hoistedImports, hoistsImports, isDeclaration } from '../loading.js';

export interface Load {
  link: Import;
  /** Among its module's imports. */
  index: number;
  /** Present if it loads a module of the project on the spot. */
  edge: Edge | undefined;
  isInPlay: boolean;
  /** `export *` */
  isStar: boolean;
}

export interface ModulePlan {
  /** Absent if the file cannot be simulated. */
  program: Program | undefined;
  format: ModuleFormat;
  /** Its part of the footprint. */
  touched: Set<string>;
  /** Those that load before any statement runs. */
  hoisted: Load[];
  /** Each with the import that it loads before it does anything else of note. */
  steps: { step: Code; load: Load | undefined; statement: number }[];
}

export function planOf(
  module: Module,
  program: Program | undefined,
  touched: Set<string>,
  loader: Loader,
  inPlay: ReadonlySet<Module>,
): ModulePlan {
  const loadOf = (link: Import): Load => ({
    link,
    index: module.imports.indexOf(link),
    edge: isEdge(link) && link.kind === 'load' && link.fact.syntax !== 'dynamic' ? link : undefined,
    isInPlay: link.to !== undefined && inPlay.has(link.to),
    isStar: module.facts.starExports.includes(module.imports.indexOf(link)),
  });
  const hoists = hoistsImports(module, loader);
  const steps = (program?.statements ?? []).flatMap((own, statement) =>
    own.steps.flatMap((step) => {
      const index = leadingLoad(step);
      const link = index === undefined ? undefined : module.imports[index];
      if (step.op === 'load' && step.isDeclaration && hoists && isDeclaration(link!)) return [];
      return { step, load: link && loadOf(link), statement };
    }),
  );
  return {
    program,
    format: formatUnder(module, loader),
    touched,
    hoisted: hoistedImports(module, loader)
      .filter(({ kind }) => kind !== 'type')
      .map(loadOf),
    steps,
  };
}

function leadingLoad(statement: Code): number | undefined {
  for (let code = statement; ;) {
    if (code.op === 'load') return code.index;
    if (
      code.op === 'declare' ||
      code.op === 'assign' ||
      code.op === 'with' ||
      code.op === 'set' ||
      code.op === 'iterate'
    )
      code = code.value;
    else if (code.op === 'get') code = code.object;
    else if (code.op === 'call') code = code.callee;
    else return undefined;
  }
}
