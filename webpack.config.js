/** Builds the add-in and the playground. `--env out=FOLDER` builds somewhere other than dist/. */
import { EsbuildPlugin } from "esbuild-loader";
import CopyPlugin from "copy-webpack-plugin";
import HtmlWebpackPlugin from "html-webpack-plugin";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { tsImport } from "tsx/esm/api";
import webpack from "webpack";
import playground from "./playground/webpack.config.js";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

/** The oldest web views that Excel with a shared runtime still uses. */
const TARGET = ["es2022", "safari15.4"];

function emitSiteFiles(compiler) {
  compiler.hooks.thisCompilation.tap("site-files", (compilation) => {
    compilation.hooks.additionalAssets.tapPromise("site-files", async () => {
      const { siteFiles } = await tsImport("./scripts/site-files.ts", import.meta.url);
      for (const [name, contents] of siteFiles(path("."))) {
        compilation.emitAsset(name, new webpack.sources.RawSource(contents));
      }
    });
  });
}

function addIn(out) {
  return {
    name: "addin",
    mode: "production",
    context: path("."),
    entry: { functions: "./taskpane/page.ts" },
    output: {
      path: out,
      filename: "[name].js",
      chunkFilename: "chunks/[name].[contenthash:8].js",
      clean: { keep: (file) => !/^(chunks|assets)\b/.test(file) },
    },
    resolve: { extensions: [".ts", ".tsx", ".js"] },
    module: {
      noParse: /plotly[^/\\]*\.min\.js$/,
      rules: [{ test: /\.tsx?$/, loader: "esbuild-loader", options: { target: "es2022" } }],
    },
    optimization: {
      minimizer: [new EsbuildPlugin({ target: TARGET, legalComments: "eof", exclude: /plotly/ })],
      // The worker is then one file, which loads nothing more.
      splitChunks: false,
    },
    cache: {
      type: "filesystem",
      cacheDirectory: path(".cache/webpack"),
      buildDependencies: { config: [path("webpack.config.js")] },
    },
    performance: false,
    plugins: [
      // Excel can keep functions.js for a day, so the page asks for it by its hash.
      new HtmlWebpackPlugin({
        template: "taskpane/taskpane.html",
        filename: "taskpane.html",
        hash: true,
        inject: "body",
        scriptLoading: "blocking",
        minify: false,
      }),
      new CopyPlugin({ patterns: ["assets/*.png"] }),
      emitSiteFiles,
    ],
  };
}

export default async function configure(env = {}) {
  const { buildKernel } = await tsImport("./scripts/build-kernel.ts", import.meta.url);
  await buildKernel();
  const out = env.out ? resolve(env.out) : path("dist");
  return [addIn(out), { ...playground, output: { ...playground.output, path: out } }];
}
