import { isBuiltin } from 'node:module';
import { uniqueBy } from '../../src/base/collections.js';
import { join } from '../../src/base/paths.js';
import { listOption, strict } from '../../src/base/validation.js';
import { namesMatcher } from '../../src/graph/package-patterns.js';
import { isSureToLoad, type Import, type Module } from '../../src/graph/types.js';
import { OF_HOST, PROVIDED_BY } from '../../src/libraries/provided-packages.js';
import { objectOr } from '../../src/project/json.js';
import { rangeIn, splitSpecifier, type Package } from '../../src/project/packages.js';
import { importRecord } from '../../src/graph/import-record.js';
import { chainAsEvidence, locate, manual, type Messages, type Rule, type RuleFinding } from '../rule.js';
import { isPublished, unbundledIn } from './unbundled.js';

const MESSAGES = {
  missing: (name: string, manifest: string) =>
    `${name} is not declared in ${manifest}. The import works only while something else happens to install it.`,
  development: (name: string, manifest: string) =>
    `${manifest} has ${name} only for development, but this file ships unbundled and loads it. It fails where only the dependencies are installed.`,
  hoisted: (name: string, manifest: string) =>
    `${name} is declared only above ${manifest}, but that package is published unbundled and loads it. Its users do not get it.`,
  add: (name: string, field: string, manifest: string) => `Add ${name} to "${field}" in ${manifest}.`,
  move: (name: string, manifest: string) => `Move ${name} to "dependencies" in ${manifest}.`,
} satisfies Messages;

type Lack = 'missing' | 'development' | 'hoisted';

/** Not `uno.css` and its like, which a plugin makes. */
const PACKAGE_NAME = /^(@[\w.-]+\/)?\w[\w.-]*(?<!\.css)$/;
const INSTALLED_FIELDS = ['dependencies', 'peerDependencies', 'optionalDependencies', 'peerDependenciesMeta'];

export const undeclaredDependency: Rule<{ allow: string[] }> = {
  name: 'undeclared-dependency',
  description: 'A package that is declared nowhere, or only for development in code that ships unbundled.',
  defaultLevel: 'off',
  options: strict({ allow: listOption('Packages that the host provides, or globs of their names.') }),
  check({ graph, options }) {
    const isAllowed = namesMatcher(options.allow);
    const unbundled = unbundledIn(graph);
    return graph.modules.filter(isJudged).flatMap((module) => {
      const findings = module.imports.flatMap((link) => {
        const name = packageOf(link);
        if (name === undefined) return [];
        const lack = lackOf(name, link, unbundled.has(module) && isSureToLoad(link));
        if (!lack || isAllowed([name]) || isProvided(name, module)) return [];
        return report(link, name, lack, lack === 'missing' ? [] : unbundled.chainOf(module));
      });
      return uniqueBy(
        findings.sort((a, b) => a.rank! - b.rank!),
        ({ symbol }) => symbol,
      );
    });
  },
};

/** Samples and templates are installed elsewhere, and Deno has a manifest of its own. */
function isJudged({ manifests, role, loader, facts }: Module): boolean {
  return (
    manifests.length > 0 && ['product', 'test', 'tooling'].includes(role) && loader.name !== 'Deno' && !facts.isForeign
  );
}

function packageOf({ from, to, external, isMapped, fact: { specifier, optional } }: Import): string | undefined {
  const [name] = splitSpecifier(specifier.replace(/\?.*/, ''));
  const isOfWorkspace = to?.home !== from.home && to?.home?.isMember && to.home.name === name;
  const isOfRegistry = external !== undefined && !isBuiltin(specifier);
  return (isOfWorkspace || isOfRegistry) && !isMapped && !optional && PACKAGE_NAME.test(name) ? name : undefined;
}

function lackOf(name: string, { from: { manifests, home }, kind, fact }: Import, ships: boolean): Lack | undefined {
  if (manifests.some(({ manifest }) => manifest.name === name)) return undefined;
  if (!isDeclared(name, manifests)) {
    const hasTypes = kind === 'type' && isDeclared(`@types/${name.replace(/^@(.+)\//, '$1__')}`, manifests);
    return hasTypes || (fact.isConditional && !ships) ? undefined : 'missing';
  }
  if (!ships) return undefined;
  const own =
    home && isPublished(home) ? manifests.filter(({ folder }) => folder.length >= home.folder.length) : manifests;
  if (own.some(({ manifest }) => INSTALLED_FIELDS.some((field) => Object.hasOwn(objectOr(manifest[field]), name))))
    return undefined;
  return isDeclared(name, own) ? 'development' : 'hoisted';
}

function isDeclared(name: string, manifests: readonly Package[]): boolean {
  return manifests.some(
    ({ manifest }) =>
      rangeIn(manifest, name) !== undefined || Object.hasOwn(objectOr(manifest.peerDependenciesMeta), name),
  );
}

function isProvided(name: string, { manifests }: Module): boolean {
  return (
    OF_HOST.test(name) ||
    Object.entries(PROVIDED_BY).some(([host, names]) => names.test(name) && isDeclared(host, manifests))
  );
}

function report({ from, fact, kind }: Import, name: string, lack: Lack, chain: Import[]): RuleFinding {
  const manifest = join((from.home ?? from.manifests[0]!).folder, 'package.json');
  const field = kind === 'type' || from.role !== 'product' ? 'devDependencies' : 'dependencies';
  return {
    ...locate(from, fact),
    statementLine: fact.statementLine,
    symbol: name,
    topic: name,
    priority: kind === 'type' ? 'low' : 'normal',
    rank: Number(lack === 'missing') + Number(kind === 'type'),
    message: MESSAGES[lack](name, manifest),
    related: chainAsEvidence(chain),
    suggestions: [manual(lack === 'development' ? MESSAGES.move(name, manifest) : MESSAGES.add(name, field, manifest))],
    data: { kind: lack, manifest, chain: chain.map(importRecord) },
  };
}
