// One file's bytes -> ModuleFacts.
import { ts } from 'ts-morph';
import { decode } from '../base/encoding.js';
import { emptyFacts, type ModuleFacts, type ParseOptions } from '../model/facts.js';
import { MAX_NESTING } from '../model/limits.js';
import { findAccessors } from './bindings/accessors.js';
import { Bindings } from './bindings/bindings.js';
import { Exports } from './bindings/exports.js';
import { findNamedCalls } from './calls/named-calls.js';
import { useFacts } from './calls/uses.js';
import { classFacts } from './classes/classes.js';
import { findCollaborators } from './classes/collaborators.js';
import { makerFacts } from './classes/makers.js';
import { findAngularComponents } from './components/angular.js';
import { freeNamesIn } from './imports/added.js';
import { isInModuleBody } from './imports/awaited.js';
import { findDiscoveries } from './imports/discoveries.js';
import { findGlobs } from './imports/globs.js';
import { findMentions } from './imports/mentions.js';
import { findImportSites } from './imports/specifiers.js';
import { importFacts } from './imports/what-loads.js';
import { ExpressionNaming } from './names/expressions.js';
import { findOutsideAssignments } from './patches/assignments.js';
import { findGlobalReads } from './patches/global-reads.js';
import { Source } from './source.js';
import { findSuppressions } from './suppressions.js';
import { looksBundled, looksForeign, looksMinified } from './syntax/minified.js';
import { declaredSide } from './syntax/nodes.js';
import { findTestChecks } from './testing/runner-probes.js';
import { findSharedTestVariables } from './testing/shared-variables.js';
import { OriginFinder } from './timing/origins.js';
import { findMutations } from './writes/mutations.js';
import { writeFacts } from './writes/shared-values.js';

export function extractFacts(bytes: Uint8Array, options: ParseOptions): ModuleFacts {
  const { text } = decode(bytes);
  if (options.extension.endsWith('js') && looksMinified(text)) return { ...emptyFacts(), isMinified: true };
  try {
    return factsOf(new Source(text, options));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const message = `Not analysed: the code is nested more than ${MAX_NESTING} levels deep.`;
    return { ...emptyFacts(), problem: { kind: 'limit', line: 1, message } };
  }
}

function factsOf(source: Source): ModuleFacts {
  const sites = findImportSites(source);
  const naming = new ExpressionNaming(source, sites);
  const mutations = findMutations(source, naming);
  const bindings = new Bindings(source, naming, mutations);
  const exports = new Exports(source, naming, bindings, mutations).facts();
  const imports = importFacts(source, naming, sites);
  const calls = findNamedCalls(source, naming, bindings, imports, mutations);
  const origins = new OriginFinder(naming, imports);
  const written = writeFacts(naming, bindings, mutations, calls, origins);
  const free = freeNamesIn(source.outline.globals, source.options.extension === 'vue' ? source : undefined);
  return {
    isEsSyntax: source.isEsSyntax,
    imports,
    globs: [...findGlobs(source).values()],
    mentions: findMentions(source),
    freeNames: free.size > 0 ? [...free].map(([name, offset]) => [name, source.placeAt(offset).line]) : undefined,
    shebang: /^#!.*/.exec(source.text)?.[0],
    ...exports,
    bindings: bindings.all(),
    classes: [...classFacts(source, naming, mutations), ...makerFacts(source, naming, mutations)],
    uses: useFacts(source, naming, bindings, calls, [...written.writes, ...written.fieldWrites], origins),
    ...written,
    outsideAssignments: findOutsideAssignments(mutations, naming, bindings),
    globalReads: findGlobalReads(naming),
    accessors: findAccessors(source, naming, bindings),
    getters: origins.getters(),
    handlers: naming.contexts.requests.handlerArguments().flatMap((node) => {
      const ref = naming.refOf(node, true);
      return ref === undefined ? [] : { ref, ...source.placeOf(node) };
    }),
    collaborators: findCollaborators(calls, naming),
    testChecks: findTestChecks(source, naming),
    sharedTestVariables: findSharedTestVariables(source, naming),
    suppressions: findSuppressions(source),
    discoveries: findDiscoveries(naming, imports),
    angularComponents: findAngularComponents(naming),
    side: declaredSide(source.file),
    isForeign: looksForeign(source.text) || undefined,
    isBundle: (source.options.extension.endsWith('js') && looksBundled(source.text)) || undefined,
    isFlow: source.isFlow || undefined,
    hasStyles: source.component?.hasStyles || undefined,
    awaitsAtLoad: source.outline.awaits.some((node) => isInModuleBody(node, source)) || undefined,
    problem: syntaxProblem(source),
  };
}

function syntaxProblem(source: Source): ModuleFacts['problem'] {
  const { syntaxError, text, placeAt } = source;
  if (!syntaxError) {
    // The parser takes any expression for a specifier, and leaves the complaint to the checker.
    const specifiers = source.file.statements.flatMap(
      (statement) => (statement as ts.ExportDeclaration).moduleSpecifier ?? [],
    );
    const odd = specifiers.find((specifier) => !ts.isStringLiteralLike(specifier));
    return odd && { kind: 'syntax', line: source.placeOf(odd).line, message: 'Syntax error: String literal expected.' };
  }
  if (text.includes('\0')) return { kind: 'unreadable', line: 1, message: 'The file is binary, not source code.' };
  const { messageText, start } = syntaxError;
  const message = typeof messageText === 'string' ? messageText : messageText.messageText;
  return { kind: 'syntax', line: placeAt(start).line, message: `Syntax error: ${message}` };
}
