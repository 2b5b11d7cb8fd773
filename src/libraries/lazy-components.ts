// How each framework loads a component when it is first rendered.
import { weakMemo } from '../base/collections.js';

type Manifest = Partial<Record<'dependencies' | 'devDependencies' | 'peerDependencies', object>>;

interface LazyComponent {
  from: string;
  helper: string;
  needsSuspense: boolean;
}

const VUE: LazyComponent = { from: 'vue', helper: 'defineAsyncComponent', needsSuspense: false };
const REACT: LazyComponent = { from: 'react', helper: 'lazy', needsSuspense: true };
const BY_PACKAGE: Readonly<Record<string, LazyComponent>> = {
  react: REACT,
  'solid-js': { from: 'solid-js', helper: 'lazy', needsSuspense: false },
  preact: { from: 'preact/compat', helper: 'lazy', needsSuspense: true },
  vue: VUE,
};

/** Their JSX is not React's. */
const WITHOUT_LAZY = /^(inferno|mithril|@stencil\/core|hono|hyperapp|@builder\.io\/qwik)$/;

/** Undefined where the markup or the front matter awaits the import itself, and for a framework that has no way. */
export function lazyComponentIn(extension: string, manifest?: Manifest): LazyComponent | undefined {
  if (extension === 'svelte' || extension === 'astro') return undefined;
  return extension === 'vue' ? VUE : manifest ? declaredIn(manifest) : REACT;
}

const declaredIn = weakMemo((manifest: Manifest): LazyComponent | undefined => {
  const all = { ...manifest.dependencies, ...manifest.devDependencies, ...manifest.peerDependencies };
  const known = Object.entries(BY_PACKAGE).find(([name]) => name in all)?.[1];
  return known ?? (Object.keys(all).some((name) => WITHOUT_LAZY.test(name)) ? undefined : REACT);
});
