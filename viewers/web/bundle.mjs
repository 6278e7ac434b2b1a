// Bundles the page, and writes it as the C++ file that is named.
import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const { outputFiles } = await build({
  entryPoints: [fileURLToPath(new URL("main.tsx", import.meta.url))],
  bundle: true,
  minify: true,
  target: "es2022",
  outdir: "out",
  write: false,
  banner: { js: "/* Includes Preact (MIT licence) and d3 (ISC licence). */" },
});

function output(extension) {
  return outputFiles.find((file) => file.path.endsWith(extension)).text;
}

function constant(name, text) {
  const bytes = Buffer.from(text);
  const escaped = [...bytes].map((byte) => "\\" + byte.toString(8)).join("");
  return `const std::string_view ${name}{"${escaped}", ${bytes.length}};\n`;
}

const script = output(".js");
writeFileSync(
  process.argv[2],
  "#include <cptrace/viewers/server/page.hpp>\nnamespace cptrace::server {\n" +
    constant("page_script", script) +
    constant("page_style", output(".css")) +
    constant("page_script_hash", "sha256-" + createHash("sha256").update(script).digest("base64")) +
    "}\n",
);
