// The core's exports for continuation and periodic orbits.
export { linearizeOrbit } from "./collocation";
export { solveComplexSystem, solveRealSystem } from "./dense";
export { approximateMultipliers } from "./floquet";
export { solveOrbit } from "./newton";
export { describeOrbitModel, describeOrbitScheme } from "./problem";
