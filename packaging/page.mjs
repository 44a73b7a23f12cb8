// Prints rfaudit.html: `node page.mjs FOLDER LICENCES`, where FOLDER holds what wasm-bindgen wrote.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

const [folder = "", licences = ""] = process.argv.slice(2);
const bindings = readFileSync(join(folder, "rfaudit.js"), "utf8");
const module = readFileSync(join(folder, "rfaudit_bg.wasm"));

// The page is written by the same code that it then carries.
const rfaudit = new Function(`${bindings}; return wasm_bindgen;`)();
rfaudit.initSync({ module });
const packed = gzipSync(module, { level: 9 }).toString("base64");
process.stdout.write(rfaudit.page(bindings, packed, readFileSync(licences, "utf8")));
