// Prints the licences of every crate that is linked for these targets: `node licences.mjs TARGET...`.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";

const INTRODUCTION = `rfaudit contains the software that is listed here, and the Rust standard library (MIT OR Apache-2.0).
The program for Windows also contains parts of the MinGW-w64 runtime (https://www.mingw-w64.org) and of the
GCC runtime library (GPL-3.0 with the GCC Runtime Library Exception).`;
/** Fonts and other data that a crate embeds have such a file beside them. */
const LICENCE_FILE = /^(licen[cs]e|copying|copyright|notice|unlicense)(?!.*\.(rs|py|toml)$)/i;

/** @param {string[]} words */
const cargo = (words) =>
  execFileSync("cargo", [...words, "--locked", "--all-features"], { maxBuffer: 1 << 28 }).toString();

const targets = process.argv.slice(2).flatMap((target) => ["--target", target]);
const tree = cargo(["tree", "--edges", "normal,no-proc-macro", "--prefix", "none", ...targets]);
const linked = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
/** @type {{name: string, version: string, license: string, authors: string[], manifest_path: string, source: ?string}[]} */
const packages = JSON.parse(cargo(["metadata", "--format-version", "1"])).packages;

/** @type {Map<string, string[]>} Many crates have the same text. */
const holders = new Map();
const list = [];
for (const crate of packages.filter(({ name, version, source }) => source && linked.has(`${name} v${version}`))) {
  const [name, folder] = [`${crate.name} ${crate.version}`, dirname(crate.manifest_path)];
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).map((path) => join(folder, path));
  const files = paths.filter((path) => LICENCE_FILE.test(basename(path)) && statSync(path).isFile()).sort();
  list.push(`${name}: ${crate.license}${files.length > 0 ? "" : ` (by ${crate.authors.join(", ") || "its authors"})`}`);
  for (const file of files) {
    const text = readFileSync(file, "utf8").replaceAll("\r", "").trim();
    holders.set(text, [...(holders.get(text) ?? []), name]);
  }
}
const texts = [...holders].map(([text, names]) => `${"=".repeat(80)}\n${[...new Set(names)].join(", ")}\n\n${text}`);
console.log([INTRODUCTION, list.join("\n"), ...texts].join("\n\n"));
