/** Builds the playground into dist/index.html and dist/playground/. It holds none of the add-in's build. */
import { fileURLToPath } from "node:url";
import { EsbuildPlugin } from "esbuild-loader";
import HtmlWebpackPlugin from "html-webpack-plugin";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

export default {
  name: "playground",
  mode: "production",
  context: path("."),
  entry: {
    main: "./page/main.ts",
    office: { import: "./office/stand-in.ts", filename: "playground/office.js" },
  },
  output: {
    path: path("../dist"),
    filename: "playground/[name].[contenthash:8].js",
    publicPath: "",
    clean: { keep: (file) => !file.startsWith("playground") },
  },
  resolve: { extensions: [".ts", ".js"] },
  module: {
    rules: [
      { test: /\.ts$/, loader: "esbuild-loader", options: { target: "es2022" } },
      { test: /\.css$/, include: /node_modules/, use: ["style-loader", "css-loader"] },
      // A file of its own, so that the page has its shape while Univer loads.
      {
        test: /page\.css$/,
        type: "asset/resource",
        generator: { filename: "playground/page.[contenthash:8].css" },
      },
    ],
  },
  optimization: {
    // webpack's own minifier turns Univer into a blank page.
    minimizer: [new EsbuildPlugin({ target: ["es2022", "safari15.4"], legalComments: "external" })],
    concatenateModules: false,
    splitChunks: { cacheGroups: { univer: { test: /node_modules/, name: "univer", chunks: "initial" } } },
  },
  cache: {
    type: "filesystem",
    cacheDirectory: path("../.cache/webpack"),
    buildDependencies: { config: [path("webpack.config.js")] },
  },
  performance: false,
  plugins: [new HtmlWebpackPlugin({ template: "./page/index.html", chunks: ["main"] })],
};
