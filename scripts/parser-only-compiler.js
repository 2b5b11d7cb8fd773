// src/parse needs only the parser of ts-morph's compiler. This plugin hands it a copy from which esbuild can shake
// out the checker, the emitter and the language service: a twentieth of the code to load on every run and thread.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

const require = createRequire(import.meta.url);
const commonPackage = createRequire(require.resolve('ts-morph')).resolve('@ts-morph/common');
const compilerFile = path.join(path.dirname(commonPackage), 'typescript.js');
const PARSE_FOLDER = path.resolve('src/parse') + path.sep;

export function compilerNotice() {
  const header = /^\/\*![^]*?\*\//.exec(fs.readFileSync(compilerFile, 'utf8'))[0];
  return `TypeScript ${require(compilerFile).version} (the parser alone, as bundled by ts-morph)\n\n${header}\n`;
}

export function parserOnlyCompiler() {
  return {
    name: 'parser-only-compiler',
    setup(build) {
      // As a namespace import, `ts.isBlock` becomes a direct call and unused functions can be told from used ones.
      build.onLoad({ filter: /\.ts$/ }, ({ path: file }) => {
        if (!file.startsWith(PARSE_FOLDER)) return undefined;
        const imports = "import * as ts from 'compiler:parser'; import { SyntaxKind } from 'compiler:kinds';";
        return {
          contents: fs.readFileSync(file, 'utf8').replace(/^import .* from 'ts-morph';/m, imports),
          loader: 'ts',
        };
      });
      build.onResolve({ filter: /^compiler:/ }, ({ path: name }) => ({ path: name, namespace: 'compiler' }));
      build.onLoad({ filter: /./, namespace: 'compiler' }, ({ path: name }) => {
        const ts = require(compilerFile);
        if (name === 'compiler:kinds') return { contents: syntaxKindEnum(ts), loader: 'ts' };
        return {
          contents: `${shakeableDeclarations(ts)}\nexport { ${namesUsedByParseFolder(ts).join(', ')} };`,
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

/**
 * The compiler's top level with every initialiser marked pure, every namespace folded into its variable, and each
 * of the 2,000 diagnostic messages a variable of its own.
 */
function shakeableDeclarations(ts) {
  const text = fs.readFileSync(compilerFile, 'utf8');
  const file = ts.createSourceFile('typescript.js', text, {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  });
  const { statements } = file.statements[1].expression.expression.expression.body;
  const source = (node) => text.slice(node.getStart(file), node.end);
  const namespaceOf = (statement) =>
    ts.isExpressionStatement(statement) &&
    /\}\)\((\w+) \|\| \(\1 = \{\}\)\);$/.exec(source(statement).slice(-200))?.[1];
  const namespaces = new Map();
  for (const statement of statements) {
    const name = namespaceOf(statement);
    if (name) namespaces.set(name, `${namespaces.get(name) ?? ''}${source(statement)}\n`);
  }

  const declare = ({ name: { text: name }, initializer }) => {
    if (namespaces.has(name)) {
      return `var ${name} = /* @__PURE__ */ (() => { var ${name}; ${namespaces.get(name)} return ${name}; })();`;
    }
    if (!initializer) return `var ${name};`;
    if (name === 'Diagnostics') {
      return initializer.properties
        .map((entry) => `var Diagnostics_${entry.name.text} = /* @__PURE__ */ ${source(entry.initializer)};`)
        .join('\n');
    }
    // An enum's initialiser reads its own variable, which would keep it alive.
    const value = source(initializer).replace(new RegExp(`\\(${name} \\|\\| \\{\\}\\)$`), '({})');
    return `var ${name} = /* @__PURE__ */ (() => (${value}))();`;
  };
  return statements
    .flatMap((statement) => {
      if (ts.isFunctionDeclaration(statement)) return withoutIdleFields(statement.name.text, source(statement));
      if (!ts.isVariableStatement(statement)) return [];
      return statement.declarationList.declarations.filter(({ name }) => ts.isIdentifier(name)).map(declare);
    })
    .join('\n')
    .replace(/(?<![\w.])Diagnostics\.(?=\w)/g, 'Diagnostics_');
}

/**
 * Nodes are made with empty fields for the binder, the checker and the emitter. Leaving those out makes a tree a
 * third smaller, and reading one still gives undefined. Identifiers keep `symbol`, which src/parse uses.
 */
function withoutIdleFields(name, text) {
  if (/^(Node\d*|Token|Identifier\d*)$/.test(name)) {
    const slim = text.replace(/^ {2}this\.(id|modifierFlagsCache|original|emitNode) = .*\n/gm, '');
    return name.startsWith('Identifier')
      ? slim.replace(/\}$/, '  this.escapedText = "";\n  this.symbol = void 0;\n}')
      : slim;
  }
  const idle =
    /^ +node\.(jsDoc|flowNode|endFlowNode|returnFlowNode|fallthroughFlowNode|symbol|localSymbol|locals|nextContainer) = void 0;\n/gm;
  return name === 'createNodeFactory' ? text.replace(idle, '') : text;
}
