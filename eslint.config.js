import js from "@eslint/js";
import importX, { createNodeResolver } from "eslint-plugin-import-x";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import { builtinModules } from "node:module";
import typescript from "typescript-eslint";

/** Within each folder, a room may import only the rooms before it. docs/architecture.md says what each is for. */
const ROOMS = {
  ".": "src functions files taskpane playground cli scripts",
  src: "failure.ts math market contracts grid requests analytic kernel implied backward forward schemes pricing calibration risk",
  "src/backward": "planning marching layers refining adjoint",
  "src/schemes": "systems operators steppers planning marching strike-grid",
  functions: "limits.ts cells tables settings market chains deltas engine fitting book risk worksheet addin",
};

const ZONES = Object.entries(ROOMS).flatMap(([folder, names]) => {
  const rooms = names.split(" ").map((name) => `${folder}/${name}`);
  return rooms.slice(0, -1).map((target, i) => ({
    target,
    from: rooms.slice(i + 1),
    message: `Imports run one way in ${folder}: ${names}.`,
  }));
});

const NO_TESTS = { target: ROOMS["."].split(" ").slice(0, -1), from: ["test", "bench"] };

const EXTENSIONS = [".ts", ".tsx", ".js"];
const OFFICE_GLOBALS = ["Excel", "Office", "OfficeRuntime", "OfficeExtension", "CustomFunctions"];
const HOST_GLOBALS = Object.keys({ ...globals.browser, ...globals.node }).filter(
  (name) => !(name in globals.builtin) && name !== "WebAssembly",
);

const NO_NODE = {
  regex: `^(node:|(${builtinModules.join("|")})$)`,
  message: "This code runs in the browser too, so it can't use Node.",
};

const SOLVERS_AS_TYPES = {
  regex:
    "/(tasks|src/(pricing|backward|schemes|forward|kernel)|src/calibration/(fit|deltas/(broker|delta|on-smile|quotes))|src/risk/(held-grid|moved-fit|quote-vegas|table-changes))(/|$)",
  allowTypeImports: true,
  message: "This code runs on the page's thread. Ask the Engine for a solve.",
};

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
  {
    files: ["{src,functions,files,taskpane,playground,cli,scripts}/**"],
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": EXTENSIONS,
      "import-x/resolver-next": [createNodeResolver({ extensions: EXTENSIONS })],
    },
    rules: {
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "import-x/no-restricted-paths": ["error", { zones: [...ZONES, NO_TESTS] }],
    },
  },
  restrictImports(["src", "functions", "files", "taskpane"], NO_NODE),
  restrictImports(
    ["cells", "tables", "settings", "market", "fitting", "book", "risk", "worksheet"].map(
      (room) => `functions/${room}`,
    ),
    NO_NODE,
    SOLVERS_AS_TYPES,
  ),
  {
    files: ["src/**", "functions/**"],
    ignores: ["functions/addin/**"],
    rules: { "no-restricted-globals": ["error", ...OFFICE_GLOBALS, ...HOST_GLOBALS] },
  },
);
