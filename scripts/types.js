import fs from 'node:fs';
import path from 'node:path';
import { ts } from 'ts-morph';

/** Writes the declarations of the public API: those of its entries and of the files that they lead to, no more. */
export function writeDeclarations() {
  const files = new Set(['src/index.ts', 'src/editor/eslint/plugin.ts']);
  for (const file of files) {
    const { outputText, diagnostics } = ts.transpileDeclaration(fs.readFileSync(file, 'utf8'), { fileName: file });
    if (diagnostics.length > 0)
      throw new Error(`${file}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, '\n')}`);
    const target = file.replace(/^src(.*)\.ts$/, 'dist/types$1.d.ts');
    fs.mkdirSync(path.dirname(target), { recursive: true });
    fs.writeFileSync(target, outputText);
    for (const { fileName } of ts.preProcessFile(outputText).importedFiles) {
      files.add(path.posix.join(path.posix.dirname(file), fileName.replace(/\.js$/, '.ts')));
    }
  }
}
