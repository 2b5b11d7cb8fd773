/** Vue, Svelte and Astro keep their code in markup. */
export function isComponentExtension(extension: string): boolean {
  return extension === 'vue' || extension === 'svelte' || extension === 'astro';
}
