export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

export const RISK_MEANINGS = {
  breaks: 'An entry reads a binding before it is initialised.',
  fragile: 'It loads today, but not if some other file comes first.',
  deferred: 'Nothing is read too early, whichever file comes first.',
} as const;

/** The selector keeps it from being drawn as an emoji. */
export const SCISSORS = '✂\ufe0e';
