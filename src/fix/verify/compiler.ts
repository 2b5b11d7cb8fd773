// Checks that the compiler finds nothing new in the files that a change affects.
import { ts } from 'ts-morph';
import { groupBy } from '../../base/collections.js';
import { decode } from '../../base/encoding.js';
import { relativeToRoot } from '../../base/paths.js';
import type { Analysis } from '../../engine/analyse.js';
import { isComponentFile } from '../../project/file-kinds.js';
import type { Project } from '../../project/project.js';
import { surplus } from './analysis.js';
import type { Failure } from './failure.js';
import type { CompilerPrograms } from './program.js';

interface CompilerError {
  file: string;
  line: number;
  code: number;
  message: string;
}

/** A name that is missing, declared twice, used too early or assigned though constant. Unchecked JavaScript fails on these too. */
const BINDING_ERRORS: ReadonlySet<number> = new Set([
  1192, 2300, 2304, 2305, 2308, 2323, 2393, 2395, 2440, 2448, 2449, 2451, 2459, 2460, 2484, 2552, 2588, 2613, 2614,
  2630, 2632, 2724, 18004,
]);

/** The compiler numbers these below 2000. Those from 1200 on are mostly about its own options. */
const isGrammarError = (code: number): boolean => code < 1200 || (code >= 1210 && code <= 1215) || code === 1262;

/** What is not installed is missed once more by each new file that needs it. */
const NOT_INSTALLED: ReadonlySet<number> = new Set([2307, 2580, 2584, 2591, 2792, 2875, 2882, 7016]);

/** Another package's source stands in for its build here, which the project's own compiler does not see. */
const OUTSIDE_THE_PROJECT: readonly number[] = [6059, 6307];

export function newCompilerErrors(
  programs: CompilerPrograms,
  before: Analysis,
  after: Analysis,
  affected: readonly string[],
): Failure[] {
  const errors = errorsIn(programs, after, affected);
  if (errors.length === 0) return [];
  const isNew = (file: string): boolean => !before.graph.byFile.has(file);
  // Moved code takes its errors along, so those of a new file are looked for in all the old ones.
  const suspects = errors.some(({ file }) => isNew(file)) ? affected : errors.map(({ file }) => file);
  const old = errorsIn(
    programs,
    before,
    [...new Set(suspects)].filter((file) => !isNew(file)),
  );

  const exactly = ({ file, code, message }: CompilerError): string => `${file} ${code} ${message}`;
  const gone = surplus(errors, old, exactly);
  const namesKnownPackage = (message: string): boolean =>
    before.graph.modules.some(({ imports }) =>
      imports.some(({ external, fact }) => external !== undefined && message.includes(`'${fact.specifier}'`)),
    );
  const come = surplus(old, errors, exactly).filter(
    ({ code, message }) =>
      !(NOT_INSTALLED.has(code) && (old.some((error) => error.message === message) || namesKnownPackage(message))),
  );
  // An old error may now be worded differently, as names in it have changed.
  const roughly = ({ code, message }: CompilerError): string =>
    BINDING_ERRORS.has(code) ? `${code} ${message}` : `${code}`;
  return surplus(gone, come, roughly).map(({ file, line, code, message }) => ({
    reason: `it would cause a compiler error at ${file}:${line}: TS${code} ${message}`,
    files: [file],
  }));
}

export function isTypeChecked({ tsconfigs, source }: Project, file: string): boolean {
  const [, pragma] = /^\s*\/\/\s*@ts-(check|nocheck)/m.exec(decode(source.read(file)).text) ?? [];
  if (pragma !== undefined) return pragma === 'check';
  return /\.[cm]?tsx?$/.test(file) || tsconfigs.governing(file)?.options.checkJs === true;
}

function errorsIn(programs: CompilerPrograms, analysis: Analysis, affected: readonly string[]): CompilerError[] {
  const { source, tsconfigs } = analysis.project;
  const byConfig = groupBy(
    affected.filter((file) => !isComponentFile(file)),
    (file) => tsconfigs.governing(file),
  );
  return [...byConfig].flatMap(([config, files]) => {
    const program = programs.create(analysis, config, files);
    return program.getSourceFiles().flatMap((parsed) => {
      const file = relativeToRoot(source.root, parsed.fileName);
      if (!files.includes(file)) return [];
      const isChecked = isTypeChecked(analysis.project, file);
      const { declaration } = program.getCompilerOptions();
      const diagnostics = [
        ...program.getSyntacticDiagnostics(parsed),
        ...program.getSemanticDiagnostics(parsed).filter((found) => isChecked || failsAtRunTime(found)),
        ...(isChecked && declaration ? program.getDeclarationDiagnostics(parsed) : []),
      ];
      return diagnostics
        .filter(({ code }) => !OUTSIDE_THE_PROJECT.includes(code))
        .map(({ start = 0, code, messageText }) => ({
          file,
          line: parsed.getLineAndCharacterOfPosition(start).line + 1,
          code,
          message: ts.flattenDiagnosticMessageText(messageText, '\n').split('\n')[0]!.replaceAll(`${source.root}/`, ''),
        }));
    });
  });
}

/** Not in a doc comment, which does not run. */
function failsAtRunTime({ code, file, start = 0 }: ts.Diagnostic): boolean {
  const isFatal = BINDING_ERRORS.has(code) || isGrammarError(code);
  return isFatal && file!.text.lastIndexOf('/**', start) <= file!.text.lastIndexOf('*/', start);
}
