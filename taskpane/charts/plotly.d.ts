declare module "plotly.js-cartesian-dist-min" {
  export * as default from "plotly.js";
}

declare module "plotly.js-gl3d-dist-min" {
  export * as default from "plotly.js";
}
