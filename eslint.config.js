import js from "@eslint/js";
import globals from "globals";

const PAGE = "worker/reknit_worker/_gantt/static";

export default [
  { ignores: [".venv", "build"] },
  js.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "max-len": ["error", { code: 120 }],
      "no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
      "one-var": ["error", { initialized: "never" }],
      "prefer-const": "error",
      // Users' text must stay text.
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property })),
      ],
    },
  },
  { files: [`${PAGE}/**/*.js`], languageOptions: { globals: globals.browser } },
  { files: ["tests/page/*.js"], languageOptions: { globals: globals.node } },
  // What is known of a plan needs no browser, so that it can be tested without one.
  {
    files: [`${PAGE}/plan/*.js`],
    rules: {
      "no-restricted-imports": ["error", { patterns: ["../*"] }],
      "no-restricted-globals": ["error", "document", "window"],
    },
  },
];
