// Checks every script but those listed. `python -m scripts.lint_javascript` runs it.
import { fileURLToPath } from "node:url";

import js from "@eslint/js";
import { defineConfig, globalIgnores, includeIgnoreFile } from "eslint/config";
import globals from "globals";

// These are older than the check. Never add to them, but follow a file that moves.
const UNCHECKED = [
  "booktools/site/static/book.js",
  "booktools/pdf/print.js",
  "booktools/course/static/{answers,practice,predict}.js",
  "booktools/slides/static/{deck,votes}.js",
  "booktools/site/explorers/{address,page}.js",
  "shockprot_lib/explorers/static/{chart,controls,formulas,matrices,panels,picker,widget}.js",
  "shockprot_lib/explorers/static/lab/{actions,arrows,cells,controls,dom,drawing,edge-list,editor}.js",
  "shockprot_lib/explorers/static/lab/{firing,gestures,history,inspector,labels,layout,network}.js",
  "shockprot_lib/explorers/static/lab/{ranking,shock-pictures,shocks,text-box}.js",
  "tests/site/{slide_faults,slide_tour}.js",
];

export default defineConfig([
  includeIgnoreFile(fileURLToPath(new URL(".gitignore", import.meta.url))),
  globalIgnores(UNCHECKED),
  js.configs.recommended,
  // Explorers' files are joined into a module for Jupyter, and share through globalThis.shockprot.
  { languageOptions: { globals: globals.browser } },
  // These are joined into plain scripts. Declare shared names with `global` and `exported` comments.
  { files: ["booktools/**/*.js"], languageOptions: { sourceType: "script" } },
]);
