import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import { builtinModules } from "node:module";
import typescript from "typescript-eslint";

const FOLDERS = ["src", "functions", "files", "taskpane", "playground", "cli", "scripts", "bench", "test"];
const OFFICE_GLOBALS = ["Excel", "Office", "OfficeRuntime", "OfficeExtension", "CustomFunctions"];
const HOST_GLOBALS = Object.keys({ ...globals.browser, ...globals.node }).filter(
  (name) => !(name in globals.builtin) && name !== "WebAssembly",
);

const NO_NODE = {
  regex: `^(node:|(${builtinModules.join("|")})$)`,
  message: "This code runs in the browser too, so it can't use Node.",
};

const SOLVERS_AS_TYPES = {
  regex: "/(tasks|src/(pricing|backward|schemes|forward|kernel)|src/calibration/fit)(/|$)",
  allowTypeImports: true,
  message: "This code runs on the page's thread. Ask the Engine for a solve.",
};

function onlyFrom(...allowed) {
  return {
    regex: `^(\\.\\./)+(${FOLDERS.filter((folder) => !allowed.includes(folder)).join("|")})(/|$)`,
    message: `Imports run one way. This folder may import only ${allowed.join(", ")}.`,
  };
}

function restrictImports(folders, ...patterns) {
  return {
    files: folders.map((folder) => `${folder}/**`),
    rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] },
  };
}

export default defineConfig(
  globalIgnores(["dist", "coverage", ".cache", "**/*.generated.js"]),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "no-eval": "error",
      "no-new-func": "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  { files: ["**/*.js"], languageOptions: { globals: globals.node } },
  {
    files: ["**/*.{ts,tsx}"],
    ignores: ["test/**"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["taskpane/**"],
    plugins: { "react-hooks": reactHooks },
    rules: { "react-hooks/rules-of-hooks": "error", "react-hooks/exhaustive-deps": "error" },
  },
  restrictImports(["src"], onlyFrom("src"), NO_NODE),
  restrictImports(["functions"], onlyFrom("functions", "src"), NO_NODE),
  restrictImports(
    ["functions/worksheet", "functions/book", "functions/settings"],
    onlyFrom("functions", "src"),
    NO_NODE,
    SOLVERS_AS_TYPES,
  ),
  restrictImports(["files"], onlyFrom("files", "functions", "src"), NO_NODE),
  restrictImports(["taskpane"], onlyFrom("taskpane", "files", "functions", "src"), NO_NODE),
  restrictImports(["playground"], onlyFrom("playground", "taskpane", "files", "functions", "src")),
  {
    files: ["src/**", "functions/**"],
    ignores: ["functions/addin/**"],
    rules: { "no-restricted-globals": ["error", ...OFFICE_GLOBALS, ...HOST_GLOBALS] },
  },
);
