import { CHAIN_PARAMETERS, chainRequest } from "./common/chain";
import type { WorksheetFunction } from "./common/declaration";

export const CHAINREPORT: WorksheetFunction = {
  name: "CHAINREPORT",
  description:
    "How OPTIONCHAIN reads a chain: its date, spot, style and columns, what it drops, and its doubts",
  parameters: CHAIN_PARAMETERS,
  async calculate(args, engine) {
    const findings = await engine.one("chainReport", chainRequest(args));
    return [["item", "value", "source"], ...findings.map((finding) => [...finding])];
  },
};
