export { jet, laplacian, partials } from "./api.ts";
