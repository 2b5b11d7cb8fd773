// One file's bytes -> ModuleFacts.
import { ts } from 'ts-morph';
import { decode } from '../project/encoding.js';
import { Bindings } from './bindings.js';
import { classFacts } from './classes.js';
import { findAccessors } from './coupling/accessors.js';
import { findCollaborators } from './coupling/collaborators.js';
import { findTestChecks } from './coupling/test-checks.js';
import { findSharedTestVariables } from './coupling/test-state.js';
import { exportFacts } from './exports.js';
import { emptyFacts, type ModuleFacts, type ParseOptions } from './facts.js';
import { findImportSites } from './import-sites.js';
import { importFacts } from './imports.js';
import { MAX_NESTING } from './limits.js';
import { looksMinified } from './minified.js';
import { findMutations } from './mutations.js';
import { findNamedCalls } from './named-calls.js';
import { Naming } from './naming.js';
import { addNeeds } from './needs.js';
import { Source } from './source.js';
import { findSuppressions } from './suppressions.js';
import { useFacts } from './uses.js';
import { writeFacts } from './writes.js';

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
  const naming = new Naming(source, sites);
  const mutations = findMutations(source, naming);
  const bindings = new Bindings(source, naming, mutations);
  const exports = exportFacts(source, naming, bindings, mutations);
  if (sites.length > 0) addNeeds(source, naming, bindings);
  const imports = importFacts(source, naming, sites);
  const calls = findNamedCalls(source, naming, bindings, imports, mutations);
  const written = writeFacts(naming, bindings, mutations, calls);
  const facts: ModuleFacts = {
    isEsSyntax: source.isEsSyntax,
    imports,
    ...exports,
    bindings: bindings.all(),
    classes: classFacts(source, naming, mutations),
    uses: useFacts(source, naming, bindings, calls, written.writes),
    ...written,
    accessors: findAccessors(source, naming, bindings),
    collaborators: findCollaborators(calls, naming),
    testChecks: findTestChecks(source, naming),
    sharedTestVariables: findSharedTestVariables(source, naming),
    suppressions: findSuppressions(source),
  };
  const problem = syntaxProblem(source);
  return problem ? { ...facts, problem } : facts;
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
