// Builds the script and style of the HTML report, which src/report/html/document.ts puts into each page.
import fs from 'node:fs';
import { build } from 'esbuild';

/** Returns the files that were bundled. */
export async function buildPage() {
  const { metafile } = await build({
    entryPoints: ['src/report/html/page/main.ts', 'src/report/html/page/styles/page.css'],
    entryNames: 'page',
    outdir: 'dist/page',
    bundle: true,
    format: 'iife',
    target: ['chrome123', 'firefox120', 'safari17.5'],
    minify: true,
    legalComments: 'none',
    metafile: true,
    logLevel: 'warning',
  });
  const bundled = Object.values(metafile.outputs).flatMap(({ inputs }) =>
    Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0),
  );
  // Reports are passed around on their own, so each carries the licences of the code in it.
  fs.appendFileSync('dist/page/page.js', `/*\n${licencesOf(bundled)}*/\n`);
  return bundled;
}

function licencesOf(files) {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const texts = [...folders].sort().map((folder) => {
    const licence = fs.readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    return `${folder.split('node_modules/').at(-1)}\n\n${fs.readFileSync(`${folder}/${licence}`, 'utf8').trim()}\n`;
  });
  // Browsers turn CRLF into LF before they check the script against the page's hash of it.
  return texts.join('\n').replaceAll('\r', '');
}
