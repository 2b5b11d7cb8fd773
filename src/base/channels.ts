/** The diagnostics channel that is told `true` when the parsing threads begin to work, and `false` when they end. */
export const THREADS_CHANNEL = 'archlint:threads';
