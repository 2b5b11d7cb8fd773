// src/parse needs only the parser of ts-morph's compiler. This plugin hands it a copy from which esbuild can shake
// out the checker, the emitter and the language service: a twentieth of the code to load on every run and thread.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { shakeableDeclarations } from './compiler-edits.js';

const require = createRequire(import.meta.url);
const commonPackage = createRequire(require.resolve('ts-morph')).resolve('@ts-morph/common');
export const compilerFile = path.join(path.dirname(commonPackage), 'typescript.js');
const PARSE_FOLDER = path.resolve('src/parse') + path.sep;

export function compilerNotice() {
  const header = /^\/\*![^]*?\*\//.exec(fs.readFileSync(compilerFile, 'utf8'))[0];
  // The Apache licence asks for its full text, which ts-morph leaves out.
  const licence = fs.readFileSync(require.resolve('typescript/LICENSE.txt'), 'utf8').trim();
  return `TypeScript ${require(compilerFile).version} (the parser alone, as bundled by ts-morph)\n\n${header}\n\n${licence}\n`;
}

/** As a namespace import, `ts.isBlock` becomes a direct call and unused functions can be told from used ones. */
export function withParserImport(file, text) {
  if (!file.startsWith(PARSE_FOLDER)) return text;
  const imports = "import * as ts from 'compiler:parser'; import { SyntaxKind } from 'compiler:kinds';";
  const contents = text.replace(/^import .* from 'ts-morph';/m, imports);
  if (contents.includes("'ts-morph'")) throw new Error(`${file} must import ts-morph once, on one line.`);
  return contents;
}

export function parserOnlyCompiler() {
  return {
    name: 'parser-only-compiler',
    setup(build) {
      build.onResolve({ filter: /^compiler:/ }, ({ path: name }) => ({ path: name, namespace: 'compiler' }));
      build.onLoad({ filter: /./, namespace: 'compiler' }, ({ path: name }) => {
        const ts = require(compilerFile);
        if (name === 'compiler:kinds') return { contents: syntaxKindEnum(ts), loader: 'ts' };
        return {
          contents: `${shakeableDeclarations(ts, fs.readFileSync(compilerFile, 'utf8'))}\nexport { ${namesUsedByParseFolder(ts).join(', ')} };`,
          loader: 'js',
        };
      });
    },
  };
}

function namesUsedByParseFolder(ts) {
  const files = fs.readdirSync(PARSE_FOLDER, { recursive: true }).filter((file) => file.endsWith('.ts'));
  const text = files.map((file) => fs.readFileSync(PARSE_FOLDER + file, 'utf8')).join('\n');
  const names = new Set([...text.matchAll(/\bts\.(\w+)/g)].map((match) => match[1]));
  return [...names].filter((name) => name in ts).sort();
}

/** esbuild inlines the members of an enum, so that switches become jump tables. */
function syntaxKindEnum(ts) {
  const kinds = Object.entries(ts.SyntaxKind).filter(([, value]) => typeof value === 'number');
  return `export enum SyntaxKind { ${kinds.map(([name, value]) => `${name} = ${value}`).join(', ')} }`;
}
