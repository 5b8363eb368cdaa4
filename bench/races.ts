// Every race: its task, who runs it, and the targets.
import { JS, NATIVE, OURS } from "./harness/targets.ts";
import type { Race, Target } from "./harness/types.ts";
import {
  aim,
  cannot,
  cotangent,
  enter,
  jaxOnOneThread,
  js,
  only,
  open,
  oursAs,
  race,
  tenfold,
  threads,
} from "./race-parts.ts";
import * as tasks from "./workloads/tasks.ts";

/** What a second thread should gain on large work, and on small work, allowing for noise. */
const LARGE = 1.7;
const NO_COST = 0.95;

function odeStep(): Race[] {
  const step = [jaxOnOneThread(), aim(20, JS), aim(1, NATIVE)];
  return [
    open("ode-step/float64", tasks.odeStep("float64"), ...step, threads(NO_COST)),
    open("ode-step/float32", tasks.odeStep("float32"), ...step),
    race(
      "ode-step/scan",
      tasks.odeScan(10_000),
      ...[cotangent(), enter("jax"), jaxOnOneThread(), enter("by-hand")],
      ...(["jax-js", "tfjs", "pytorch"] as const).map((library) => cannot(library, "no scan")),
      aim(0.5, only("by-hand")),
      tenfold(tasks.odeScan(100_000), "by-hand"),
    ),
  ];
}

function narrowPinn(points: number, gradient: boolean): Race {
  const size = (points: number) => tasks.pinn({ width: 64, points, gradient, activation: "tanh" });
  const id = (points: number) => `pinn-hessian-64/${points}${gradient ? "-grad" : ""}`;
  const smaller = gradient ? "pinn-hessian-64/1000" : undefined;
  return race(
    id(points),
    size(points),
    ...[cotangent(), enter("jax"), enter("pytorch", "nested grad", "torch.func")],
    ...[js(size(points)), aim(20, JS), aim(1, NATIVE)],
    ...(points > 1000 ? [threads(LARGE), tenfold(size(10 * points), "jax")] : []),
    { after: points > 1000 ? id(1000) : smaller },
  );
}

function widePinn(activation: "tanh" | "relu", gradient: boolean): Race {
  const size = (points: number) => tasks.pinn({ width: 512, points, gradient, activation });
  const forms = ["as written", "partials"];
  // PyTorch's two forms are close, and too slow to run both.
  const quickest = activation === "tanh" ? "torch.func" : "nested grad";
  const isFirst = activation === "tanh" && !gradient;
  return race(
    `pinn-hessian-512/${activation}${gradient ? "-grad" : ""}`,
    size(10_000),
    ...forms.map((form) => cotangent(form, { once: true })),
    ...[enter("jax"), enter("pytorch", quickest), js(size(10_000))],
    aim(0.5, NATIVE, oursAs("as written")),
    aim(1, NATIVE, oursAs("partials")),
    {
      targets: forms.map((form) => ({ measure: "peakBytes", ours: oursAs(form), bytes: 2 ** 30 })),
    },
    isFirst ? tenfold(size(100_000), undefined, { form: "partials", once: true }) : {},
    { limitSeconds: 90, after: isFirst ? "pinn-hessian-64/10000" : "pinn-hessian-512/tanh" },
  );
}

function mixedPartial(order: number): Race {
  const task = tasks.mixedPartial(order);
  const first: Target = { measure: "firstMs", ours: OURS, against: only("jax"), ratio: 10 };
  return race(
    `mixed-partial/${order}`,
    task,
    ...[cotangent(), enter("jax", "nested jvp", "nested grad", "jet"), enter("pytorch")],
    js(task, 5),
    ...(order === 9 ? [aim(50, only("pytorch")), aim(5, only("jax")), { targets: [first] }] : []),
    { after: order > 2 ? `mixed-partial/${order - 1}` : undefined, limitSeconds: 5 },
  );
}

function laplacian(): Race {
  const [task, form] = [tasks.laplacian(256), "laplacian"];
  const ownTrace = { ...oursAs("trace of hessian"), name: "own trace of hessian" };
  return race(
    "laplacian-50",
    task,
    ...[cotangent(form), enter("cotangent", "trace of hessian"), enter("jax"), enter("pytorch")],
    ...[js(task), aim(1.5, ownTrace, oursAs(form)), aim(1, only("jax"), oursAs(form))],
    ...[threads(LARGE, form), tenfold(tasks.laplacian(2560), "jax", { form })],
  );
}

function kalmanHessian(): Race {
  const task = tasks.kalmanHessian(1000);
  return race(
    "kalman-hessian",
    task,
    ...[cotangent(), enter("jax", "linalg", "2×2 by hand"), jaxOnOneThread("2×2 by hand")],
    ...[enter("pytorch"), js(task, 5), aim(1, only("jax"))],
    tenfold(tasks.kalmanHessian(10_000), "jax"),
  );
}

function lenetStep(): Race {
  const task = tasks.lenetStep(64);
  return race(
    "lenet-step",
    task,
    // TensorFlow.js can run this on its plain backend alone.
    ...[cotangent(), enter("jax"), enter("pytorch"), js(task, 10, 10)],
    ...[aim(20, JS), aim(0.5, NATIVE), threads(LARGE), tenfold(tasks.lenetStep(640), "jax")],
  );
}

function matmul([m, k, n]: number[]): Race[] {
  return (["float32", "float64"] as const).flatMap((dtype) => {
    const plain = `matmul/${m}x${k}x${n}/${dtype}`;
    return ([undefined, "left", "right"] as const).map((transposed) => {
      const task = tasks.matmul([m, k, n], dtype, transposed);
      const grown = tasks.matmul([10 * m, k, n], dtype);
      return race(
        `${plain}${transposed ? `-${transposed}-transposed` : ""}`,
        task,
        ...[cotangent(), enter("numpy"), enter("jax"), enter("pytorch"), js(task)],
        ...[aim(2.5, JS), aim(0.45, only("numpy"))],
        ...(transposed || dtype === "float64" ? [] : [threads(LARGE), tenfold(grown, "numpy")]),
        { after: transposed && plain },
      );
    });
  });
}

function elsewhere(place: "chromium" | "webgpu"): Race[] {
  const pinn = tasks.pinn({ width: 64, points: 1000, gradient: false, activation: "tanh" });
  const both = [enter("cotangent"), enter("jax-js"), { place, limitSeconds: 20 }];
  const versus = (ratio: number) => (place === "chromium" ? aim(ratio, only("jax-js")) : {});
  const square = tasks.matmul([1024, 1024, 1024], "float32");
  return [
    race(`${place}/pinn-hessian-64`, pinn, ...both, versus(20)),
    race(`${place}/lenet-step`, tasks.lenetStep(64), ...both, versus(20)),
    race(`${place}/matmul`, square, ...both, versus(2.5)),
  ];
}

export const RACES: readonly Race[] = [
  ...odeStep(),
  open(
    "second-jacobian",
    tasks.secondJacobian(501),
    ...[jaxOnOneThread(), aim(10, JS), aim(1, NATIVE), threads(NO_COST)],
    tenfold(tasks.secondJacobian(5010), "jax"),
  ),
  ...[1000, 10_000].flatMap((points) => [narrowPinn(points, false), narrowPinn(points, true)]),
  ...(["tanh", "relu"] as const).flatMap((f) => [widePinn(f, false), widePinn(f, true)]),
  ...Array.from({ length: 11 }, (_, i) => mixedPartial(i + 2)),
  laplacian(),
  open(
    "per-example-grad",
    tasks.perExampleGrad(256),
    ...[aim(3, JS), aim(1, NATIVE), tenfold(tasks.perExampleGrad(2560), "jax")],
  ),
  kalmanHessian(),
  lenetStep(),
  ...matmul([1024, 1024, 1024]),
  ...matmul([1001, 513, 257]),
  open(
    "eager-op",
    tasks.eagerOp(16),
    enter("numpy"),
    aim(2, JS),
    tenfold(tasks.eagerOp(160), "jax-js"),
  ),
  ...elsewhere("chromium"),
  ...elsewhere("webgpu"),
];
