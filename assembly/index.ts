export * from "./integration/exports";
export * from "./math/exponential";
export * from "./math/lanewise";
export { allocate } from "./memory";
export * from "./orbits/exports";
export * from "./spectrum/exports";
