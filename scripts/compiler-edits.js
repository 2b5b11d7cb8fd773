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
      return `var ${name} = /* @__PURE__ */ (() => { var ${name}; ${namespaces.get(name)} return ${name}; })();`;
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
      if (ts.isFunctionDeclaration(statement)) return withoutIdleFields(statement.name.text, source(statement), edit);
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
  return name === 'createNodeFactory' ? edit(EDITS.factoryFields, text, idle, '') : text;
}
