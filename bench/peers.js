// How each peer is told to look for cycles alone. `cycle` matches its output only if it found one.
export const PEER_RUNS = {
  oxlint: {
    // Its default format spends a fifth of the time drawing megabytes of excerpts.
    args: (sources) => ['--format', 'unix', '--import-plugin', '-A', 'all', '-D', 'import/no-cycle', sources],
    cycle: /no-cycle/,
  },
  fallow: { args: () => ['dead-code', '--circular-deps', '--no-cache'], cycle: /Circular dependencies \(\d+\)/ },
  madge: { args: (sources) => ['--circular', sources] },
  'rev-dep': { args: () => ['circular'] },
};

/** Every ratio is to the faster of these. */
export const REFERENCE_PEERS = ['oxlint', 'fallow'];
