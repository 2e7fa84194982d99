/** An AssemblyScript entry file, compiled at build time by `scripts/assembly-plugin.js`. */
declare module '*?wasm' {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}
