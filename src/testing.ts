export * from "@cotangent/testing";
