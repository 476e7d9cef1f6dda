import { defineConfig } from "vitest/config";

/** These run what the build makes. The rest run the source, and need only the kernel compiled. */
const BUILT = ["test/browser/**/*.test.ts", "test/cli/**/*.test.ts"];

/** No test is timed, so the limits only catch a hang. */
const TIMEOUTS = { testTimeout: 180_000, hookTimeout: 180_000 };

/** These run again with the stand-in for Excel at its worst, as in sending blanks as 0. */
const WITH_QUIRKS = [
  "test/browser/pane-{host,price,market,examples,risk}.test.ts",
  "test/browser/playground-formulas.test.ts",
];

const ON_THE_BUILD = {
  ...TIMEOUTS,
  globalSetup: "test/support/setup-built.ts",
  expect: { poll: { timeout: 60_000 } },
  fileParallelism: false,
};

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          ...TIMEOUTS,
          name: "unit",
          include: ["test/**/*.test.{ts,tsx}"],
          exclude: BUILT,
          globalSetup: "test/support/setup-unit.ts",
        },
      },
      { test: { ...ON_THE_BUILD, name: "built", include: BUILT, sequence: { groupOrder: 1 } } },
      {
        test: {
          ...ON_THE_BUILD,
          name: "quirks",
          include: WITH_QUIRKS,
          env: { STRIKEGRID_QUIRKS: "all" },
          sequence: { groupOrder: 2 },
        },
      },
    ],
  },
});
