// Starts the command line's bundle from V8's bytecode, which spares most runs from compiling it.
import type { Script } from 'node:vm';
import { optimiseEagerly, tuneV8 } from './tune-v8.js';

// An import would read every getter of these modules, and so load much that is never used.
const fs = process.getBuiltinModule('node:fs');
const path = process.getBuiltinModule('node:path');
const v8 = process.getBuiltinModule('node:v8');
const vm = process.getBuiltinModule('node:vm');
const { crc32 } = process.getBuiltinModule('node:zlib');
const { createRequire } = process.getBuiltinModule('node:module');
const { fileURLToPath } = process.getBuiltinModule('node:url');
// Node's own bytecode is good only until a flag changes, so its larger modules are loaded first.
for (const name of ['child_process', 'crypto', 'os', 'perf_hooks', 'tty']) process.getBuiltinModule(name);

/** V8 keeps only the functions that have run, so each of the first few runs adds its own. */
const LEARNING_RUNS = 8;
const TRAILER_BYTES = 5;

tuneV8();
const tag = v8.cachedDataVersionTag();
const bundle = fileURLToPath(new URL('command.cjs', import.meta.url));
// Bytecode is run on trust, so it lies with the code that it was made from, and never in a cache that others fill.
const file = path.join(bundle, '../../.bytecode', String(tag));
const code = fs.readFileSync(bundle);

/** V8 notices neither damage nor another source of the same length. */
function trailerOf(bytecode: Buffer, runs: number): Buffer {
  const trailer = Buffer.alloc(TRAILER_BYTES, runs);
  trailer.writeUInt32LE(crc32(bytecode, crc32(code)));
  return trailer;
}

function read(): { cachedData?: Buffer; runs: number } {
  try {
    const data = fs.readFileSync(file);
    const [cachedData, runs] = [data.subarray(0, -TRAILER_BYTES), data.at(-1)!];
    if (trailerOf(cachedData, runs).equals(data.subarray(-TRAILER_BYTES))) return { cachedData, runs };
  } catch {
    // There is none yet.
  }
  return { runs: 0 };
}

function write(script: Script, runs: number): void {
  const draft = `${file}.${process.pid}`;
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.accessSync(path.dirname(file), fs.constants.W_OK);
    const bytecode = script.createCachedData();
    fs.writeFileSync(draft, Buffer.concat([bytecode, trailerOf(bytecode, runs)]));
    fs.renameSync(draft, file);
  } catch {
    // A read-only installation only starts more slowly.
  }
}

const { cachedData, runs } = read();
const script = new vm.Script(code.toString(), { filename: bundle, cachedData });
process.on('exit', () => {
  // Bytecode is good only for the flags under which it is written.
  optimiseEagerly(false);
  const earlier = script.cachedDataRejected ? 0 : runs;
  if (earlier < LEARNING_RUNS && v8.cachedDataVersionTag() === tag) write(script, earlier + 1);
});
(script.runInThisContext() as (require: NodeJS.Require, url: string) => void)(createRequire(bundle), import.meta.url);
