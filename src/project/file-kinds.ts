import { extensionOf } from '../base/paths.js';

/** In the order in which an import without an extension tries them. */
export const SOURCE_EXTENSIONS: readonly string[] = 'ts tsx js jsx mts mjs cts cjs vue svelte astro'.split(' ');

const DECLARATION = /\.d\.([cm]?ts|\w+\.ts)$/;

export function hasSourceExtension(file: string): boolean {
  return SOURCE_EXTENSIONS.includes(extensionOf(file));
}

export function isSourceFile(file: string): boolean {
  return hasSourceExtension(file) && !DECLARATION.test(file);
}

/** Vue, Svelte and Astro keep their code in markup. */
export function isComponentExtension(extension: string): boolean {
  return extension === 'vue' || extension === 'svelte' || extension === 'astro';
}

export function isComponentFile(file: string): boolean {
  return isComponentExtension(extensionOf(file));
}

/** The TypeScript extensions from which the compiler emits a file with this one. */
export function compiledFrom(extension: string): readonly string[] {
  if (extension === 'js') return ['ts', 'tsx'];
  if (extension === 'jsx') return ['tsx'];
  return extension === 'mjs' ? ['mts'] : extension === 'cjs' ? ['cts'] : [];
}

export function isJavaScriptFile(file: string): boolean {
  return /\.[cm]?jsx?$/.test(file);
}
