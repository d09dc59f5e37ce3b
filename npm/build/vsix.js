// Writes the VS Code extension to the file that its argument names, from npm/vscode and dist/.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { zipSync } from "fflate";
import { licencesOf } from "./licences.js";

const root = fileURLToPath(new URL("../..", import.meta.url));
/** @param {string} path */
const read = (path) => readFileSync(join(root, path));

const manifest = {
  ...JSON.parse(read("npm/vscode/manifest.json").toString()),
  version: JSON.parse(read("package.json").toString()).version,
};

const { outputFiles, metafile } = await build({
  absWorkingDir: root,
  entryPoints: ["npm/vscode/extension.js"],
  bundle: true,
  platform: "node",
  format: "cjs",
  target: "node20.0",
  external: ["vscode"],
  minify: true,
  metafile: true,
  write: false,
});

/** The command, and all that it may load. */
const ofCommand = [
  ...readdirSync(join(root, "dist")).filter((name) => /\.(cjs|wasm|txt)$/.test(name)),
  ...readdirSync(join(root, "dist/library")).map((name) => `library/${name}`),
];

/** @type {Array<[string, string | Uint8Array]>} */
const contents = [
  ["package.json", JSON.stringify(manifest, null, 2)],
  ["extension.cjs", outputFiles[0].contents],
  ["extension.cjs.LICENSE.txt", licencesOf(root, metafile)],
  ["LICENSE.txt", read("LICENSE")],
];
for (const name of ["README.md", "grammar.json", "language-configuration.json"]) {
  contents.push([name, read(`npm/vscode/${name}`)]);
}
for (const name of ofCommand) contents.push([`dist/${name}`, read(`dist/${name}`)]);

const XML = '<?xml version="1.0" encoding="utf-8"?>';
const packageManifest = `${XML}
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${manifest.name}" Version="${manifest.version}" Publisher="${manifest.publisher}"/>
    <DisplayName>${manifest.displayName}</DisplayName>
    <Description xml:space="preserve">${manifest.description}</Description>
    <Categories>${manifest.categories.join(",")}</Categories>
    <Properties>
      <Property Id="Microsoft.VisualStudio.Code.Engine" Value="${manifest.engines.vscode}"/>
    </Properties>
    <License>extension/LICENSE.txt</License>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets>
    <Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/>
    <Asset Type="Microsoft.VisualStudio.Services.Content.Details" Path="extension/README.md" Addressable="true"/>
    <Asset Type="Microsoft.VisualStudio.Services.Content.License" Path="extension/LICENSE.txt" Addressable="true"/>
  </Assets>
</PackageManifest>
`;

const files = new Map(contents.map(([name, content]) => [`extension/${name}`, content]));
files.set("extension.vsixmanifest", packageManifest);
const types = [...new Set([...files.keys()].map(extname))].map(
  (extension) => `<Default Extension="${extension}" ContentType="application/octet-stream"/>`,
);
files.set(
  "[Content_Types].xml",
  `${XML}\n<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${types.join("")}</Types>\n`,
);
const entries = [...files].map(([name, content]) => [name, Buffer.from(content)]);
writeFileSync(process.argv[2], zipSync(Object.fromEntries(entries)));
