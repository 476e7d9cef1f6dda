import { buildStale } from "../../scripts/targets";
import { DIST } from "./browser";

export async function setup() {
  await buildStale(DIST, process.env.STRIKEGRID_TARGETS?.split(","));
}
