import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readMethod } from "../../functions/settings/method";
import { readOptions } from "../../functions/settings/read";
import { DEFAULT_METHOD } from "../../src/requests/method";
import sx5e from "../../taskpane/examples/sx5e-quotes.json";
import { applies, heldSettings, strays } from "../../taskpane/settings/choices";
import { SETTINGS, settingsSheet } from "../../taskpane/stored/settings-sheet";
import { volSheet } from "../../taskpane/stored/vol";

const shown = (block) =>
  SETTINGS.filter((setting) => applies(setting, heldSettings(block))).map(({ name }) => name);

describe("the names that saved workbooks depend on", () => {
  const plan = settingsSheet();
  const range = plan.patches[0].rows.slice(4).map((row) => row.slice(0, 2));

  it("lays out FD_Settings as names with the word default beside each", () => {
    // prettier-ignore
    const names = [
      "today", "scheme", "tolerance", "stepper", "theta", "damping", "spacesteps", "timesteps", "grid", "smin", "smax",
      "stdevs", "stretch", "align", "smoothing", "boundary", "upwind", "american", "knockout", "forward", "solver", "smoothness",
    ];
    expect(plan.patches[0].at).toBe("A1");
    expect(plan.names).toEqual({ FD_Settings: `A5:B${4 + range.length}` });
    expect(range.slice(0, names.length)).toEqual(names.map((name) => [name, "default"]));
    expect(range.slice(names.length)).toContainEqual(["sticky", "default"]);
  });

  it("makes a new FD_Settings mean the same as no settings", () => {
    expect(readMethod(readOptions(range), "backward")).toEqual(DEFAULT_METHOD);
  });

  it("keeps a constant or a formula in the one cell that FD_Vol names", () => {
    const { names, patches } = volSheet("0.2+t");
    expect(names).toEqual({ FD_Vol: "B4" });
    expect(patches[0].rows[3]).toEqual(["vol", "0.2+t"]);
  });
});

describe("the settings form", () => {
  it("reads a range that the user has reordered and respelled", () => {
    const held = heldSettings([
      ["Time Steps", 50],
      ["", ""],
      ["SCHEME", "cn"],
      ["valuation date", 46023],
    ]);
    expect([held.timesteps.text, held.scheme.text, held.today.text]).toEqual([
      "50",
      "crank-nicolson",
      "2026-01-01",
    ]);
  });

  it("blames a bad value on its own setting, and still reads the others", () => {
    const held = heldSettings([
      ["scheme", "cn"],
      ["timesteps", "many"],
      ["colour", "red"],
    ]);
    expect(held.timesteps).toMatchObject({ text: "many", error: expect.stringContaining("timesteps") });
    expect(held.scheme).toEqual({ text: "crank-nicolson", value: "crank-nicolson" });
  });

  it("shows a tolerance and no grid options under auto", () => {
    expect(shown(null)).toEqual([
      "today",
      "scheme",
      "tolerance",
      "solver",
      "smoothness",
      "sticky",
      "underlying",
      "rate basis",
      "yield basis",
    ]);
  });

  it("shows theta for the theta scheme only, and stretch for the sinh grid only", () => {
    expect(shown([["scheme", "theta"]])).toContain("theta");
    for (const name of ["theta", "stretch", "tolerance"])
      expect(shown([["scheme", "cn"]])).not.toContain(name);
    expect(
      shown([
        ["scheme", "cn"],
        ["grid", "sinh"],
      ]),
    ).toContain("stretch");
  });

  it("finds the grid options that auto would refuse, and takes 0 for a blank", () => {
    const held = heldSettings([
      ["spacesteps", 400],
      ["damping", 0],
      ["tolerance", 1e-4],
    ]);
    expect(strays(held).map(({ name }) => name)).toEqual(["spacesteps"]);
  });
});

it("ships the published SX5E quotes unchanged", () => {
  const lines = readFileSync("test/fixtures/published/sx5e-2010.csv", "utf8").trim().split("\n").slice(1);
  const shipped = sx5e.smiles.flatMap(({ expiry, strikes, vols }) =>
    strikes.map((strike, i) => [expiry, strike, vols[i]]),
  );
  expect(shipped).toEqual(lines.map((line) => line.split(",").map(Number)));
});
