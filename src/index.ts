export * from "./browser.js";
export type { DataOptions } from "./io/data/parse-data.js";
export { readData } from "./io/data-file.js";
export { loadModel } from "./io/model-file.js";
export { readResult, writeResult } from "./result-file.js";
