// The event handlers in a component's markup, which can change state just as its scripts can.

const VUE_HANDLER = /\s(?:@|v-on:)[\w:.-]+="([^"]*)"/dg;
const SVELTE_HANDLER = /\son:?[a-z][\w|]*=\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}/dg;

/** Whatever could end a string, a comment or a bracket early, and so damage the code that follows. */
const RISKY = /`|\/|&\w+;|\\|'[^']*[()[\]{}][^']*'|"[^"]*[()[\]{}][^"]*"/;

/** Each span has one character of the markup on either side, which the brackets around it replace. */
export function findHandlers(text: string, extension: string): { start: number; end: number; brackets: string }[] {
  if (extension === 'astro') return [];
  return [...text.matchAll(extension === 'vue' ? VUE_HANDLER : SVELTE_HANDLER)].flatMap((match) => {
    const [start, end] = match.indices![1]!;
    const isPlain =
      !RISKY.test(match[1]!.replace(/'[\w -]*'|"[\w -]*"/g, '')) && isBalanced(match[1]!) && match[1]!.trim() !== '';
    return isPlain ? { start, end, brackets: extension === 'vue' ? '{}' : '()' } : [];
  });
}

function isBalanced(code: string): boolean {
  const count = (character: string): number => code.split(character).length;
  return ['()', '[]', '{}'].every(([open, close]) => count(open!) === count(close!));
}
