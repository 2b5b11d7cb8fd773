// Syntax that the compiler's parser lacks, rewritten into syntax that it has. Lines and columns stay true.
import { createRequire } from 'node:module';

type RemoveTypes = (text: string, options: { all: boolean }) => { toString(): string };

const IMPORT_CLAUSE = /^import\s[\w\s$,*{}]*?\bfrom\s*(['"]).*?\1;?/gm;
const MODULE_ATTRIBUTES = /\b(declare module\s+(?:"[^"\n]*"|'[^'\n]*')\s*)(with\s*\{[^{}]*\})/g;
/** What Flow's enums have beyond TypeScript's: `export default`, `of string`, and `...` for unknown members. */
const FLOW_ENUM = /^(export +default +|)((?:export +)?enum +([\w$]+))( +of +\w+|)(\s*\{[^{}]*\})/gm;
const HEADER_LENGTH = 3000;

export function hasFlowPragma(text: string): boolean {
  return /[/*]\s*@(no)?flow(?![\w/-])/.test(text.slice(0, HEADER_LENGTH));
}

export function withoutNewerSyntax(code: string): string {
  return (
    code
      // `import source w from` takes a module without running it, as a type import does.
      .replace(/\bimport source(?= +[\w$]+ +from\b)/g, 'import type  ')
      .replace(MODULE_ATTRIBUTES, (_, head: string, attributes: string) => head + blanked(attributes))
  );
}

function blanked(text: string): string {
  return text.replace(/./g, ' ');
}

/** Undefined if the text is not valid Flow either. */
export function withoutFlow(text: string): string | undefined {
  // Loaded on demand: few projects need it.
  const removeTypes = createRequire(import.meta.url)('flow-remove-types') as RemoveTypes;
  let stripped: string;
  try {
    stripped = removeTypes(text, { all: true }).toString();
  } catch {
    return undefined;
  }
  const lines = text.split('\n');
  let code = stripped
    .split('\n')
    .map((line, index) => fitted(line, lines[index]?.length ?? line.length))
    .join('\n');
  // Imports of types are edges too, and the parser reads them.
  for (const { 0: clause, index } of code.length === text.length ? text.matchAll(IMPORT_CLAUSE) : []) {
    code = code.slice(0, index) + clause.replace(/\btypeof\b/g, 'type  ') + code.slice(index + clause.length);
  }
  return withPlainEnums(code)
    .replace(/^((?:export +(?:default +)?)?)component(?= +[\w$]+ *\()/gm, '$1function ')
    .replace(/^((?:export +(?:default +)?)?)hook(?= +[\w$]+ *\()/gm, '$1function')
    .replace(/(?=renders)(?<=\) +)renders[?*]? [^{\n]*(?=\{)|(?=')(?<=[(,]\s*)'[\w-]+' as (?=[\w${[])/gm, blanked);
}

/** The default export moves to the end, where it shifts nothing. */
function withPlainEnums(code: string): string {
  let end = '';
  const plain = code.replace(FLOW_ENUM, (_, ...[asDefault, head, name, type, body]: string[]) => {
    if (asDefault) end = `\n;export default ${name};`;
    return blanked(asDefault!) + head! + blanked(type!) + body!.replaceAll('...', '   ');
  });
  return plain + end;
}

/** The library can leave more blanks than it took characters away, or move an arrow up a line. */
function fitted(line: string, length: number): string {
  return line.length > length ? line.replace(' '.repeat(line.length - length + 1), ' ') : line.padEnd(length);
}
