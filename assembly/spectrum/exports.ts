// The core's exports for equilibria, characteristic roots and the linear algebra under them.
export { factorComplexLu, solveComplexLu } from "../linear-algebra/complex-lu";
export { eigenvalues } from "../linear-algebra/eigenvalues";
export { determinantSign, factorLu, solveLu, solveLuColumns } from "../linear-algebra/lu";
export * from "./api";
export { scanStability } from "./scan";
