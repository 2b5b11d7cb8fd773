// One file's bytes -> ModuleFacts.
import { SyntaxKind, ts } from 'ts-morph';
import { decode } from '../project/encoding.js';
import { Bindings } from './bindings.js';
import { classFacts } from './classes.js';
import { exportFacts } from './exports.js';
import { emptyFacts, type ModuleFacts, type ParseOptions } from './facts.js';
import { findImportSites } from './import-sites.js';
import { importFacts } from './imports.js';
import { MAX_NESTING } from './limits.js';
import { looksMinified } from './minified.js';
import { findMutations } from './mutations.js';
import { Naming } from './naming.js';
import { addNeeds } from './needs.js';
import { hasModifier } from './nodes.js';
import { Source } from './source.js';
import { findSuppressions } from './suppressions.js';
import { useFacts } from './uses.js';
import { writeFacts } from './writes.js';

/** Octal literals and escapes: errors to the compiler, but valid in scripts that are not strict. */
const SLOPPY_MODE_DIAGNOSTICS: ReadonlySet<number> = new Set([1121, 1487, 1488, 1489]);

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
  const facts: ModuleFacts = {
    isEsSyntax: isEsSyntax(source),
    imports: importFacts(source, naming, sites),
    ...exports,
    bindings: bindings.all(),
    classes: classFacts(source, naming, mutations),
    uses: useFacts(source, naming, bindings),
    ...writeFacts(source, naming, bindings, mutations),
    suppressions: findSuppressions(source),
  };
  const problem = syntaxProblem(source, facts.isEsSyntax);
  return problem ? { ...facts, problem } : facts;
}

function isEsSyntax({ file, component }: Source): boolean {
  const isEsStatement = (statement: ts.Statement): boolean =>
    ts.isImportDeclaration(statement) ||
    ts.isExportDeclaration(statement) ||
    (ts.isExportAssignment(statement) && !statement.isExportEquals) ||
    hasModifier(statement, SyntaxKind.ExportKeyword);
  return component !== undefined || file.statements.some(isEsStatement);
}

function syntaxProblem(source: Source, isModule: boolean): ModuleFacts['problem'] {
  const { parseDiagnostics } = source.file as unknown as { parseDiagnostics: ts.DiagnosticWithLocation[] };
  const isSloppy = !isModule && !source.isTypeScript;
  const first = parseDiagnostics.find(({ code }) => !(isSloppy && SLOPPY_MODE_DIAGNOSTICS.has(code)));
  if (!first) return undefined;
  if (source.text.includes('\0'))
    return { kind: 'unreadable', line: 1, message: 'The file is binary, not source code.' };
  const { messageText, start } = first;
  const message = typeof messageText === 'string' ? messageText : messageText.messageText;
  return { kind: 'syntax', line: source.placeAt(start).line, message: `Syntax error: ${message}` };
}
