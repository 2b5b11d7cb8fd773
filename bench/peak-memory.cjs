// Preloaded into a run to report the most memory that its process held.
if (process.getBuiltinModule('node:worker_threads').isMainThread) {
  process.on('exit', () => process.stderr.write(`\npeak-kb ${process.resourceUsage().maxRSS}\n`));
}
