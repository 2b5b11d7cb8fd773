// The edits that are timed. Each gives a text that no run has seen, so no stored report can answer it.
import fs from 'node:fs';
import path from 'node:path';

export function editsOf({ editedFile, statement, importedFolder }, folder, store = fs.writeFileSync) {
  const file = path.join(folder, editedFile);
  const original = fs.readFileSync(file, 'utf8');
  if (!original.includes(statement)) throw new Error(`${editedFile} lacks the statement: ${statement}`);
  const specifiers = specifiersNotIn(original, file, path.join(folder, importedFolder));
  const functions = [];
  const imports = [];
  let importCount = 0;
  let changedStatement = statement;
  let serial = 0;

  function text() {
    const declarations = imports.map((specifier, index) => `import * as imported${index} from '${specifier}';\n`);
    // TypeScript drops an import that nothing uses.
    const uses = imports.map((_, index) => `console.debug(imported${index}); `);
    const rest = original.replace(statement, () => uses.join('') + changedStatement);
    return [...functions, ...declarations, rest].join('');
  }

  const save = () => store(file, text());

  return {
    addFunction() {
      functions.unshift(`export function added${++serial}(value) {\n  return String(value).trim();\n}\n\n`);
      save();
    },
    changeStatement() {
      changedStatement = statement.replace(
        /(?<=^return |= ).*/,
        (value) => `globalThis.override${++serial}?.() ?? ${value}`,
      );
      save();
    },
    addImport() {
      imports.push(specifiers[importCount++ % specifiers.length]);
      save();
    },
    removeAddedImports() {
      imports.length = 0;
      functions.unshift(`// Edit ${++serial}\n`);
      save();
    },
  };
}

function specifiersNotIn(text, importer, folder) {
  return fs
    .readdirSync(folder)
    .sort()
    .filter((name) => /^(?!index\.)\w+\.[jt]sx?$/.test(name))
    .map((name) => path.join(folder, name))
    .filter((file) => file !== importer)
    .map((file) =>
      path
        .relative(path.dirname(importer), file)
        .replaceAll(path.sep, '/')
        .replace(/\.tsx?$/, ''),
    )
    .map((way) => (way.startsWith('.') ? way : `./${way}`))
    .filter((specifier) => !text.includes(specifier));
}
