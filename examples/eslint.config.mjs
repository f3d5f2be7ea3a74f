import litmap from "litmap/eslint";
import typescript from "typescript-eslint";

export default [
  ...litmap.configs.recommended,
  { ignores: ["**/dist"] },
  ...typescript.configs.recommendedTypeChecked.map((config) => ({ ...config, files: ["**/*.ts"] })),
  { languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } } },
  // This file needs the types of Vue, which only its own package installs.
  { ...typescript.configs.disableTypeChecked, files: ["bill/src/main.ts"] },
];
