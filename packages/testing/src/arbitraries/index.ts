export { type ProgramOptions, program, type RandomProgram } from "../programs/program.ts";
export { broadcastableShapes, type ShapeOptions, shape } from "./shapes.ts";
export { broadcastableTensors, type Domain, type TensorOptions, tensor } from "./tensors.ts";
export { type RandomTree, type TreeOptions, tree } from "./trees.ts";
