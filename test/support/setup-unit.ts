export { buildKernel as setup } from "../../scripts/build-kernel";
