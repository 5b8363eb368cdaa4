export {
  type Backend,
  CotangentError,
  type Program,
  setDefaultBackend,
  Tensor,
} from "@cotangent/core";
