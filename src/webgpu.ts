export { type WebgpuOptions, webgpu } from "@cotangent/backend-webgpu";
