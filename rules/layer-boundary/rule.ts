import * as v from 'valibot';
import { memoize } from '../../src/base/collections.js';
import { ArchlintError } from '../../src/base/errors.js';
import { globsFrom } from '../../src/base/globs.js';
import { isWithin } from '../../src/base/paths.js';
import { described, strict } from '../../src/base/validation.js';
import { listOf } from '../../src/base/wording.js';
import type { Import, Module } from '../../src/graph/types.js';
import type { Scope } from '../../src/model/settings.js';
import { evidence, locate, manual, type Rule, type RuleContext, type RuleFinding } from '../rule.js';
import { Layers, type Membership } from './layers.js';

interface Breach {
  message: string;
  advice: string;
  /** The layer that is reached into. */
  to: string;
}

export const layerBoundary: Rule<{ allowTypes: boolean }> = {
  name: 'layer-boundary',
  description: 'An import that the configured layers forbid.',
  defaultLevel: 'error',
  judgesEachBuild: true,
  options: strict({
    allowTypes: v.optional(described(v.boolean(), 'Allow imports that the compiler erases.'), false),
  }),
  check: (context) => context.scopes.flatMap((scope) => breachesIn(scope, context)),
};

function breachesIn(
  { folder, layers: written = [] }: Scope,
  { graph, options, isBaseVersion }: RuleContext<{ allowTypes: boolean }>,
): RuleFinding[] {
  if (written.length === 0 || graph.modules.length === 0) return [];
  const layers = new Layers(written.map((layer) => ({ ...layer, files: globsFrom(folder, [layer.files].flat()) })));
  // A misspelt pattern would switch its layer off without a word. An older version may well lack the folder.
  const mistakes = isBaseVersion ? [] : layers.unmatched(graph.modules.map(({ file }) => file));
  if (mistakes.length > 0) throw new ArchlintError(mistakes.join('\n'));

  const membershipOf = memoize(({ file }: Module) => layers.of(file));
  return graph.modules
    .filter(({ file }) => isWithin(folder, file))
    .flatMap((module) =>
      module.imports.flatMap((link) => {
        if (link.kind === 'type' && options.allowTypes) return [];
        const from = membershipOf(module);
        const breach =
          ownershipBreach(link, from, layers) ??
          (from && link.to && directionBreach(link, from, membershipOf(link.to)));
        return breach ? report(link, from, breach) : [];
      }),
    );
}

function namesIn({ fact }: Import): string {
  const names = fact.names.map(({ name }) => name).filter((name) => name !== '*' && name !== 'default');
  return names.length > 0 ? listOf(names) : 'what it needs';
}

function ownershipBreach(link: Import, from: Membership | undefined, layers: Layers): Breach | undefined {
  const { external, fact, to } = link;
  const specifier = external ?? (to && !/^[./]/.test(fact.specifier) ? fact.specifier : undefined);
  const owners = specifier === undefined ? [] : layers.ownersOf(specifier);
  if (owners.length === 0 || (from && owners.includes(from.layer))) return undefined;
  const names = listOf(owners.map(({ name }) => name));
  return {
    message: `Only ${names} may import ${fact.specifier}, and this file is in ${from ? from.layer.name : 'no layer'}.`,
    advice: `Move the code that uses ${fact.specifier} into ${owners[0]!.name}, behind a function that this file is given or may import.`,
    to: owners[0]!.name,
  };
}

function directionBreach(link: Import, from: Membership, to: Membership | undefined): Breach | undefined {
  if (!to) return undefined;
  const { name, imports } = from.layer;
  if (to.layer === from.layer) {
    if (to.part === from.part) return undefined;
    const advice = `Move ${namesIn(link)} to a layer that both may import, or let the host pass it in.`;
    return {
      message: `${from.part} imports ${to.part}, but the parts of ${name} must not import each other.`,
      advice,
      to: name,
    };
  }
  if (!imports || imports.includes(to.layer.name)) return undefined;
  const allowed = imports.length > 0 ? `it may import only ${listOf(imports, 8)}` : 'it may import no other layer';
  return {
    message: `The layer ${name} imports ${link.to!.file} from the layer ${to.layer.name}; ${allowed}.`,
    advice: `Let ${link.from.file} receive ${namesIn(link)} as a parameter, or move that to ${[name, ...imports].slice(0, 3).join(' or ')}.`,
    to: to.layer.name,
  };
}

function report({ from, fact, to }: Import, membership: Membership | undefined, breach: Breach): RuleFinding {
  return {
    ...locate(from, fact),
    statementLine: fact.statementLine,
    symbol: fact.specifier,
    priority: 'high',
    // The team drew this line itself.
    appliesToNonProduction: true,
    message: breach.message,
    related: to ? [evidence(to, { line: 1, column: 1 }, `belongs to ${breach.to}`)] : [],
    suggestions: [manual(breach.advice)],
    data: { from: membership?.layer.name ?? null, to: breach.to },
  };
}
