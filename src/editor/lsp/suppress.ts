import { Range, TextEdit } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { extensionOf } from '../../base/paths.js';
import { readComponent } from '../../parse/components/scripts.js';
import { isComponentFile } from '../../project/file-kinds.js';
import { factsOf } from './file-facts.js';

/** Another tool's comment about the line below, which must stay next to it. */
const OTHER_TOOL_DIRECTIVE = /^\s*\/[/*].*(?:-next-line|[- ]ignore|@ts-expect-error)\b/;

/** Puts a comment above the line. Undefined where any would be text, as in a template or a component's markup. */
export function suppression(file: string, document: TextDocument, line: number, rule: string): TextEdit | undefined {
  const text = document.getText();
  const textOf = (number: number): string => document.getText(Range.create(number - 1, 0, number, 0));
  if (line === 1 && /^\uFEFF?#!/.test(text)) return undefined;
  let top = line;
  while (top > 1 && OTHER_TOOL_DIRECTIVE.test(textOf(top - 1))) top--;
  const indentation = /^[ \t]*/.exec(textOf(line))![0];
  const lineBreak = /\r\n|\r|\n/.exec(text)?.[0] ?? '\n';
  const directive = `archlint-disable-next-line ${rule}`;
  for (const at of new Set([top, line])) {
    const start = { line: at - 1, character: at === 1 && text.startsWith('\uFEFF') ? 1 : 0 };
    for (const comment of [`// ${directive}`, `{/* ${directive} */}`]) {
      const edit = TextEdit.insert(start, indentation + comment + lineBreak);
      const edited = TextDocument.applyEdits(document, [edit]);
      const code = isComponentFile(file) ? readComponent(edited, extensionOf(file)).code : edited;
      if (!code.startsWith(edit.newText, document.offsetAt(start))) continue;
      const covered = factsOf(file, edited).suppressions.find((one) => one.line === at)?.covers;
      if (covered && covered[1] > line) return edit;
    }
  }
  return undefined;
}
