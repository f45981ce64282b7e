// Puts the package together in target/npm and the site in dist, from the modules that `build` made.

import { copyFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const options = { bundle: true, format: "esm", target: "es2022", logLevel: "warning" };

for (const platform of ["browser", "node"]) {
  const outfile = `target/npm/${platform}.js`;
  await build({ ...options, platform, entryPoints: ["package/index.ts"], outfile });
}
const { imports: _, ...manifest } = JSON.parse(readFileSync("package/package.json", "utf8"));
const [, version] = readFileSync("../Cargo.toml", "utf8").match(/^version = "(.*)"/m);
writeFileSync("target/npm/package.json", JSON.stringify({ ...manifest, version }, null, 2));
copyFileSync("../docs/web.md", "target/npm/README.md");

await build({
  ...options,
  entryPoints: ["site/verify.ts", "site/playground.ts", "site/worker.ts", "site/style.css"],
  loader: Object.fromEntries([".lamb", ".pem", ".jwt"].map((extension) => [extension, "text"])),
  minify: true,
  outdir: "dist",
});
for (const file of ["index.html", "playground.html", "icon.svg"]) {
  cpSync(`site/${file}`, `dist/${file}`);
}

for (const folder of ["target/npm", "dist"]) {
  for (const name of ["verifier", "prover"]) {
    copyFileSync(`package/generated/${name}_bg.wasm`, `${folder}/${name}.wasm`);
  }
  for (const name of ["LICENSE-APACHE", "LICENSE-MIT"]) {
    copyFileSync(`../${name}`, `${folder}/${name}`);
  }
}
