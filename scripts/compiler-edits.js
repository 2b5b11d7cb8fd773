// The edits that make the compiler's text shakeable and its nodes slim. Each depends on how one version is written.

const EDITS = {
  namespaces: 'folding namespaces into their variables',
  diagnostics: 'splitting up the diagnostic messages',
  diagnosticUses: 'renaming the uses of diagnostic messages',
  enums: 'freeing enums from their own variables',
  Node: 'dropping idle fields from nodes',
  Token: 'dropping idle fields from tokens',
  Identifier: 'dropping idle fields from identifiers',
  identifierFields: 'adding the fields of identifiers',
  factoryFields: 'dropping idle fields from the node factory',
  transformFlags: 'dropping the flags for the emitter',
  childFlags: 'dropping the flags of lists',
  fileAwait: 'finding a top-level await in a file',
  statementAwait: 'finding a top-level await in a statement',
  ranges: 'setting the ranges of nodes in place',
  names: 'scanning plain names in one loop',
  commonTokens: 'scanning spaces and names first',
};

/**
 * The compiler's top level with every initialiser marked pure, every namespace folded into its variable, and each
 * of the 2,000 diagnostic messages a variable of its own. Throws if an edit no longer finds its place.
 */
export function shakeableDeclarations(ts, text) {
  const unmade = new Set(Object.values(EDITS));
  const edit = (name, before, pattern, replacement) => {
    const after = before.replace(pattern, replacement);
    if (after !== before) unmade.delete(name);
    return after;
  };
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
      unmade.delete(EDITS.namespaces);
      const body = name === 'Parser' ? fasterParser(namespaces.get(name), edit) : namespaces.get(name);
      return `var ${name} = /* @__PURE__ */ (() => { var ${name}; ${body} return ${name}; })();`;
    }
    if (!initializer) return `var ${name};`;
    if (name === 'Diagnostics') {
      unmade.delete(EDITS.diagnostics);
      return initializer.properties
        .map((entry) => `var Diagnostics_${entry.name.text} = /* @__PURE__ */ ${source(entry.initializer)};`)
        .join('\n');
    }
    // An enum's initialiser reads its own variable, which would keep it alive.
    const value = edit(EDITS.enums, source(initializer), new RegExp(`\\(${name} \\|\\| \\{\\}\\)$`), '({})');
    return `var ${name} = /* @__PURE__ */ (() => (${value}))();`;
  };
  const declarations = statements
    .flatMap((statement) => {
      if (ts.isFunctionDeclaration(statement)) {
        const { text: name } = statement.name;
        const slim = withoutIdleFields(name, source(statement), edit);
        return name === 'createScanner' ? fasterScanner(slim, edit) : slim;
      }
      if (!ts.isVariableStatement(statement)) return [];
      return statement.declarationList.declarations.filter(({ name }) => ts.isIdentifier(name)).map(declare);
    })
    .join('\n');
  const result = edit(EDITS.diagnosticUses, declarations, /(?<![\w.])Diagnostics\.(?=\w)/g, 'Diagnostics_');
  if (unmade.size > 0)
    throw new Error(`These edits no longer match TypeScript ${ts.version}: ${[...unmade].join('; ')}.`);
  return result;
}

/**
 * Nodes are made with empty fields for the binder, the checker and the emitter. Leaving those out makes a tree a
 * third smaller, and reading one still gives undefined. Identifiers keep `symbol`, which src/parse uses.
 */
function withoutIdleFields(name, text, edit) {
  if (/^(Node\d*|Token|Identifier\d*)$/.test(name)) {
    const slim = edit(
      EDITS[name.replace(/\d+$/, '')],
      text,
      /^ {2}this\.(id|modifierFlagsCache|original|emitNode) = .*\n/gm,
      '',
    );
    return name.startsWith('Identifier')
      ? edit(EDITS.identifierFields, slim, /\}$/, '  this.escapedText = "";\n  this.symbol = void 0;\n}')
      : slim;
  }
  const idle =
    /^ +node\.(jsDoc|flowNode|endFlowNode|returnFlowNode|fallthroughFlowNode|symbol|localSymbol|locals|nextContainer) = void 0;\n/gm;
  return name === 'createNodeFactory' ? withoutTransformFlags(edit(EDITS.factoryFields, text, idle, ''), edit) : text;
}

/** Each node sums up, for the emitter, what syntax lies below it. */
function withoutTransformFlags(factory, edit) {
  const plain = edit(EDITS.transformFlags, factory, /\b(node|array2?)\.transformFlags [|&]?= [^;]*;/g, ';');
  return edit(
    EDITS.childFlags,
    plain,
    /if \(elements\.transformFlags === void 0\) \{[^}]*\}|aggregateChildrenFlags\(array\);|Debug\.attachNodeArrayDebugInfo\(\w+\);/g,
    '',
  );
}

/** The parser needs one of those flags: it reads a statement again if its `await (x)` was taken for a call. */
function fasterParser(parser, edit) {
  const namesAwait = `function namesAwait(node) {
    const isAwait = (part, parent) => (part.escapedText === "await" && parent.name !== part) || void 0;
    return !!forEachChildRecursively(node, isAwait);
  }`;
  const flag = (node) => new RegExp(`${node}\\.transformFlags & \\d+ /\\* ContainsPossibleTopLevelAwait \\*/`);
  let text = edit(EDITS.fileAwait, parser, flag('sourceFile'), 'identifiers.has("await") && namesAwait(sourceFile)');
  text = edit(EDITS.statementAwait, text, flag('node'), 'namesAwait(node)');
  const range = /setTextRangePosEnd\((node|array), pos, (end \?\? \w+\.getTokenFullStart\(\))\);/g;
  return `${namesAwait}\n${edit(EDITS.ranges, text, range, '$1.pos = pos; $1.end = $2;')}`;
}

/** Until V8 has optimised it, the scanner tries sixty cases before that of a name, and makes five calls for each letter. */
function fasterScanner(scanner, edit) {
  const isLetter = (code) => `((${code} | 32) - 97) >>> 0 < 26`;
  const withLetters = edit(
    EDITS.names,
    scanner,
    /(?=while \(pos < end && isIdentifierPart\(ch = codePointUnchecked\(pos\), languageVersion2\)\))/,
    `while (pos < end && ${isLetter('text.charCodeAt(pos)')}) pos++;`,
  );
  return edit(
    EDITS.commonTokens,
    withLetters,
    /(?<=function scan\(\) \{[^}]*\}\s*)const ch = codePointUnchecked\(pos\);/,
    `let ch = text.charCodeAt(pos);
    while (ch === 32 && skipTrivia2 && pos + 1 < end) ch = text.charCodeAt(tokenStart = ++pos);
    if (${isLetter('ch')}) return scanIdentifier(ch, languageVersion);
    if (ch > 127) ch = codePointUnchecked(pos);`,
  );
}
