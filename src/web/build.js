// Bundles one app into a folder: node build.js APP FOLDER
import { build } from 'esbuild';

const [app = 'archive', outdir = `../../artifacts/web/${app}`] = process.argv.slice(2);

await build({
  entryPoints: [`${app}/main.tsx`, `${app}/index.html`, `${app}/icon.svg`],
  loader: { '.html': 'copy', '.svg': 'copy' },
  outdir,
  bundle: true,
  minify: true,
  format: 'esm',
  target: ['es2022', 'safari16'],
  logLevel: 'warning',
});
