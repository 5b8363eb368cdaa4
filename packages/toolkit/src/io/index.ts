export {
  decodeCheckpoint,
  encodeCheckpoint,
  loadCheckpoint,
  saveCheckpoint,
} from "./checkpoint.ts";
export { loadNpy, saveNpy } from "./npy.ts";
export { loadNpz, type SaveNpzOptions, saveNpz } from "./npz.ts";
export type { ArchiveOptions, LoadOptions } from "./options.ts";
export {
  loadSafetensors,
  type SaveSafetensorsOptions,
  safetensorsMetadata,
  saveSafetensors,
} from "./safetensors.ts";
