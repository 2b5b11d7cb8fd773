import * as v from 'valibot';
import { ArchlintError } from '../../src/base/errors.js';
import { globsFrom } from '../../src/base/globs.js';
import { isWithin } from '../../src/base/paths.js';
import { described, strict } from '../../src/base/validation.js';
import { listOf } from '../../src/base/wording.js';
import { namedImportsOf, targetOf } from '../../src/graph/edge-wording.js';
import type { Import, Module } from '../../src/graph/types.js';
import type { Scope } from '../../src/model/settings.js';
import type { LayerConfig } from '../../src/model/user-config.js';
import { evidence, locate, manual, type Messages, type Rule, type RuleContext, type RuleFinding } from '../rule.js';
import { Layers, type LayerMatch } from './layers.js';

const MESSAGES = {
  unmatched: ({ layer, pattern }: { layer: LayerConfig; pattern: string }) =>
    `The pattern "${pattern}" of the layer "${layer.name}" matches no source file. Patterns start at the folder of the configuration.`,
  owned: (specifier: string, owners: string[], layer = 'no layer') =>
    `Only ${listOf(owners)} may import ${specifier}, and this file is in ${layer}.`,
  isolated: (layer: string, from: string, to: string) =>
    `${from} imports ${to}, but the parts of ${layer} must not import each other.`,
  notAllowed: (from: LayerConfig, file: string, to: LayerConfig) =>
    `The layer ${from.name} imports ${file} from the layer ${to.name}; it may import only ${listOf(from.imports!, 8)}.`,
  noneAllowed: (from: LayerConfig, file: string, to: LayerConfig) =>
    `The layer ${from.name} imports ${file} from the layer ${to.name}; it may import no other layer.`,
  belongsTo: (layer: string) => `belongs to ${layer}`,
  moveToOwner: (specifier: string, owner: string) =>
    `Move the code that uses ${specifier} into ${owner}, behind a function that this file is given or may import.`,
  share: (names: string[]) =>
    `Move ${listOf(names) || 'what it needs'} to a layer that both may import, or let the host pass it in.`,
  receive: ({ file }: Module, names: string[], layers: string[]) =>
    `Let ${file} receive ${listOf(names) || 'what it needs'} as a parameter, or move that to ${layers.slice(0, 3).join(' or ')}.`,
} satisfies Messages;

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
  importPolicy({ scopes }) {
    const all = scopes.map((scope) => ({ folder: scope.folder, layerOf: layersOf(scope).ofModule }));
    return (from, to) =>
      all.every(({ folder, layerOf }) => {
        const own = isWithin(folder, from.file) && layerOf(from);
        return !own || mayReach(own, layerOf(to));
      });
  },
  check: (context) => context.scopes.flatMap((scope) => breachesIn(scope, context)),
};

function layersOf({ folder, layers = [] }: Scope): Layers {
  return new Layers(layers.map((layer) => ({ ...layer, files: globsFrom(folder, [layer.files].flat()) })));
}

function mayReach(from: LayerMatch, to: LayerMatch | undefined): boolean {
  if (!to) return true;
  return to.layer === from.layer ? to.part === from.part : (from.layer.imports?.includes(to.layer.name) ?? true);
}

function breachesIn(
  scope: Scope,
  { graph, options, isBaseVersion }: RuleContext<{ allowTypes: boolean }>,
): RuleFinding[] {
  if (!scope.layers?.length || graph.modules.length === 0) return [];
  const layers = layersOf(scope);
  // A misspelt pattern would switch its layer off without a word. An older version may well lack the folder.
  const mistakes = isBaseVersion ? [] : layers.unmatched(graph.files());
  if (mistakes.length > 0) throw new ArchlintError(mistakes.map(MESSAGES.unmatched).join('\n'));

  const layerOf = layers.ofModule;
  return graph.modules
    .filter(({ file }) => isWithin(scope.folder, file))
    .flatMap((module) =>
      module.imports.flatMap((link) => {
        if (link.kind === 'type' && options.allowTypes) return [];
        const from = layerOf(module);
        const to = link.to ? layerOf(link.to) : link.asset === undefined ? undefined : layers.of(link.asset);
        const breach = ownershipBreach(link, from, layers) ?? (from && directionBreach(link, from, to));
        return breach ? report(link, from, breach) : [];
      }),
    );
}

function ownershipBreach(link: Import, from: LayerMatch | undefined, layers: Layers): Breach | undefined {
  const { fact } = link;
  const owners = layers.ownersOf(link);
  if (owners.length === 0 || (from && owners.includes(from.layer))) return undefined;
  const names = owners.map(({ name }) => name);
  return {
    message: MESSAGES.owned(fact.specifier, names, from?.layer.name),
    advice: MESSAGES.moveToOwner(fact.specifier, names[0]!),
    to: owners[0]!.name,
  };
}

function directionBreach(link: Import, from: LayerMatch, to: LayerMatch | undefined): Breach | undefined {
  if (!to || mayReach(from, to)) return undefined;
  const { name, imports = [] } = from.layer;
  if (to.layer === from.layer) {
    return {
      message: MESSAGES.isolated(name, from.part, to.part),
      advice: MESSAGES.share(namedImportsOf(link)),
      to: name,
    };
  }
  return {
    message: (imports.length > 0 ? MESSAGES.notAllowed : MESSAGES.noneAllowed)(from.layer, targetOf(link), to.layer),
    advice: MESSAGES.receive(link.from, namedImportsOf(link), [name, ...imports]),
    to: to.layer.name,
  };
}

function report({ from, fact, to }: Import, match: LayerMatch | undefined, breach: Breach): RuleFinding {
  return {
    ...locate(from, fact),
    statementLine: fact.statementLine,
    symbol: fact.specifier,
    priority: 'high',
    // The team drew this line itself.
    appliesToNonProduction: true,
    message: breach.message,
    related: to ? [evidence(to, { line: 1, column: 1 }, MESSAGES.belongsTo(breach.to))] : [],
    suggestions: [manual(breach.advice)],
    data: { from: match?.layer.name ?? null, to: breach.to },
  };
}
