import { cpu } from "cotangent";
import { judgeBackends } from "./backend-suite.ts";

judgeBackends([cpu({ engine: "wasm" }), cpu({ engine: "js" })], ["float64", "float32"], 3);
