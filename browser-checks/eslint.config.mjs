import js from "@eslint/js";
import globals from "globals";

// Patterns are relative to the repository's root. ESLint runs there, since it ignores files outside its working folder.
export default [
  { ignores: ["**/target/"] },
  js.configs.recommended,
  {
    files: ["*/src/main/resources/**/*.js"],
    languageOptions: { globals: { ...globals.browser, echarts: "readonly" } },
    rules: {
      eqeqeq: "error",
      "no-eval": "error",
      "prefer-const": "error",
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "Names come from users. Use textContent.",
        })),
      ],
    },
  },
];
