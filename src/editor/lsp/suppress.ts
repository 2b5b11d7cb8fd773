import { TextEdit } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { extensionOf } from '../../base/paths.js';
import { readComponent } from '../../parse/components/scripts.js';
import { isComponentFile } from '../../project/file-kinds.js';
import { factsOf } from './file-facts.js';

/** Puts a comment above the line. Undefined where any would be text, as in a template or a component's markup. */
export function suppression(file: string, document: TextDocument, line: number, rule: string): TextEdit | undefined {
  const text = document.getText();
  const start = { line: line - 1, character: 0 };
  const indentation = /^[ \t]*/.exec(document.getText({ start, end: { line, character: 0 } }))![0];
  const lineBreak = /\r\n|\r|\n/.exec(text)?.[0] ?? '\n';
  const directive = `archlint-disable-next-line ${rule}`;
  return [`// ${directive}`, `{/* ${directive} */}`]
    .map((comment) => TextEdit.insert(start, indentation + comment + lineBreak))
    .find((edit) => {
      const edited = TextDocument.applyEdits(document, [edit]);
      const code = isComponentFile(file) ? readComponent(edited, extensionOf(file)).code : edited;
      return (
        code.startsWith(edit.newText, document.offsetAt(start)) &&
        factsOf(file, edited).suppressions.some((one) => one.line === line && !one.mistake)
      );
    });
}
