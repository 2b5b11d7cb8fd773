import { SyntaxKind, ts } from 'ts-morph';
import { createLocator } from '../base/lines.js';
import type { AddedImport, ParseOptions, Place } from '../model/facts.js';
import { isComponentExtension } from '../project/file-kinds.js';
import { isInside, readComponent, type Component } from './components/scripts.js';
import { withAddedImports } from './imports/added.js';
import type { Outline } from './scopes/outline.js';
import type { Variable } from './scopes/variables.js';
import { walk } from './scopes/walk.js';
import { hasFlowPragma, withoutFlow, withoutNewerSyntax } from './syntax/dialects.js';
import { hasModifier, startOf, type FunctionNode } from './syntax/nodes.js';
import { Timing } from './timing/at-load.js';

/** Octal literals and escapes: errors to the compiler, but valid in scripts that are not strict. */
const SLOPPY_MODE_DIAGNOSTICS: ReadonlySet<number> = new Set([1121, 1487, 1488, 1489]);

/** One parsed and walked file. */
export class Source {
  readonly component: Component | undefined;
  readonly code: string;
  readonly isTypeScript: boolean;
  readonly isFlow: boolean;
  readonly file: ts.SourceFile;
  readonly outline: Outline;
  readonly timing: Timing;
  readonly placeAt: (offset: number) => Place;

  constructor(
    readonly text: string,
    readonly options: ParseOptions,
  ) {
    this.component = isComponentExtension(options.extension) ? readComponent(text, options.extension) : undefined;
    const own = withoutNewerSyntax(this.component?.code ?? text);
    const written = options.added ? withAddedImports(own, text.length, options.added) : own;
    const language = this.component?.language ?? options.extension;
    this.isTypeScript = language.includes('ts');
    const file = parse(written, this.isTypeScript ? language : 'jsx');
    const mayBeFlow =
      !this.isTypeScript &&
      !this.component &&
      (hasFlowPragma(text) || diagnosticsOf(file).some(({ code }) => !SLOPPY_MODE_DIAGNOSTICS.has(code)));
    const stripped = mayBeFlow ? withoutFlow(written) : undefined;
    this.isFlow = stripped !== undefined;
    this.code = stripped ?? written;
    this.file = stripped === undefined ? file : parse(stripped, 'jsx');
    const instanceSpans = this.component?.instanceSpans ?? [];
    this.outline = walk(this.file, instanceSpans);
    this.timing = new Timing(instanceSpans, (variable) => this.escapes(variable));
    const locate = createLocator(this.isFlow ? this.code : text);
    this.placeAt = (offset) => {
      const added = this.addedAt(offset);
      return added ? { line: added.line, column: 1 } : locate(offset);
    };
  }

  /** The framework's import that stands at the offset. */
  addedAt(offset: number): AddedImport | undefined {
    return this.options.added?.[this.code.slice(this.text.length, offset).split('\n').length - 2];
  }

  get isEsSyntax(): boolean {
    return this.component !== undefined || this.file.statements.some(isEsStatement);
  }

  /** The first one. */
  get syntaxError(): ts.DiagnosticWithLocation | undefined {
    return diagnosticsOf(this.file)
      .filter(({ start }) => !isInside(this.component?.handlerSpans ?? [], start))
      .find(({ code }) => !SLOPPY_MODE_DIAGNOSTICS.has(code) || this.isTypeScript || this.isEsSyntax);
  }

  placeOf(node: ts.Node): Place {
    return this.placeAt(startOf(node, this.code));
  }

  textOf(node: ts.Node): string {
    return this.code.slice(startOf(node, this.code), node.end);
  }

  hasDecorator(
    { modifiers }: ts.ClassLikeDeclaration | ts.ParameterDeclaration | FunctionNode,
    pattern: RegExp,
  ): boolean {
    return modifiers?.some((modifier) => ts.isDecorator(modifier) && pattern.test(this.textOf(modifier))) ?? false;
  }

  runsPerInstance(node: ts.Node): boolean {
    return isInside(this.component?.instanceSpans ?? [], node.end);
  }

  runsInBrowser(node: ts.Node): boolean {
    return isInside(this.component?.browserSpans ?? [], node.end);
  }

  /** Whether the variable is exported where it is declared, or named by the markup. */
  escapes(variable: Variable): boolean {
    let statement: ts.Node = variable.declaration;
    while (!ts.isStatement(statement) && statement.parent && variable.kind !== 'parameter')
      statement = statement.parent;
    return hasModifier(statement, SyntaxKind.ExportKeyword) || this.component?.markupNames.has(variable.name) === true;
  }
}

function diagnosticsOf(file: ts.SourceFile): ts.DiagnosticWithLocation[] {
  return (file as unknown as { parseDiagnostics: ts.DiagnosticWithLocation[] }).parseDiagnostics;
}

function isEsStatement(statement: ts.Statement): boolean {
  if (ts.isExportAssignment(statement)) return !statement.isExportEquals;
  return (
    ts.isImportDeclaration(statement) ||
    ts.isExportDeclaration(statement) ||
    hasModifier(statement, SyntaxKind.ExportKeyword)
  );
}

function parse(code: string, extension: string): ts.SourceFile {
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  try {
    return ts.createSourceFile(`file.${extension}`, code, options);
  } catch (error) {
    // The parser clears its state only when it finishes, and would carry this file's into the next.
    ts.createSourceFile('empty.ts', '', options);
    throw error;
  }
}
