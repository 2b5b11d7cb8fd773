// The names that a framework may import for a file, and the file's code once it has.
import type { ts } from 'ts-morph';
import { AUTO_IMPORT_MODULE } from '../../libraries/build-tools.js';
import { isPlatformGlobal } from '../../libraries/platform.js';
import type { AddedImport } from '../../model/facts.js';

const NAMED_IMPORT = /(\bimport\s*\{)([^}]*)(?=\}\s*from\s*['"]([^'"]*))/g;
const BINDING = /([\w$]+)(?:\s+as\s+([\w$]+))?\s*,?/g;
const TEMPLATE = /^<template[\s>][^]*<\/template>/m;
const TAG_OR_EXPRESSION = /<!--[^]*?-->|<([A-Za-z][\w-]*)|\{\{([^]*?)\}\}|\s((?:[:@#]|v-)[^\s="]*)="([^"]*)"/g;
const NAME_OR_SKIPPED = /'[^']*'|"[^"]*"|`[^`]*`|\.[\w$]+|[{,]\s*[\w$]+\s*:|([A-Za-z_$][\w$]*)/g;

/** The imports stand after the end of the text, one on each line, so that all places in it stay true. */
export function withAddedImports(code: string, textLength: number, added: readonly AddedImport[]): string {
  const isAdded = (name: string): boolean => added.some((one) => one.local === name && one.name !== undefined);
  const without = (bindings: string): string =>
    bindings.replace(BINDING, (whole, name: string, local?: string) =>
      isAdded(local ?? name) ? whole.replace(/\S/g, ' ') : whole,
    );
  const written = code.replace(NAMED_IMPORT, (whole, start: string, bindings: string, specifier: string) =>
    AUTO_IMPORT_MODULE.test(specifier) ? start + without(bindings) : whole,
  );
  const lines = added.map(({ specifier, name, local }) => {
    const quoted = JSON.stringify(specifier);
    return name === undefined ? `;() => import(${quoted});` : `import { ${name} as ${local} } from ${quoted};`;
  });
  return [written.padEnd(textLength), ...lines].join('\n');
}

/** With the offset of its first use, each name that nothing declares. A tag of a Vue template starts with `<`. */
export function freeNamesIn(
  globals: readonly ts.Identifier[],
  vue?: { text: string; code: string },
): Map<string, number> {
  const names = new Map<string, number>();
  const add = (name: string, offset: number): unknown => names.has(name) || names.set(name, offset);
  for (const { escapedText, end } of globals)
    if (!isPlatformGlobal(escapedText as string)) add(escapedText as string, end);
  const template = vue && TEMPLATE.exec(vue.text);
  if (!template) return names;

  const parts = [...template[0].matchAll(TAG_OR_EXPRESSION)];
  const bindings = parts.map(([, , , key = '', value = '']) =>
    key === 'v-for' ? value.replace(/\s(in|of)\s[^]*/, '') : /^(#|v-slot)/.test(key) ? value : '',
  );
  // A word of the scripts may be a prop or a registered component.
  const declared = new Set([vue.code, ...bindings].join().match(/[\w$]+/g));
  for (const { 1: tag, 2: text, 4: value, index } of parts) {
    const component = tag?.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase());
    // A plain word in lower case is an element.
    if (component && /[A-Z-]/.test(tag!) && !declared.has(component)) add(`<${component}`, template.index + index);
    for (const [, name] of (text ?? value ?? '').matchAll(NAME_OR_SKIPPED))
      if (name && !declared.has(name)) add(name, template.index + index + 1);
  }
  return names;
}
