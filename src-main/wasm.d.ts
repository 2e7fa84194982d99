/** An AssemblyScript entry file, compiled at build time by `scripts/assembly-plugin.js`. */
declare module '*?wasm' {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}

/** The hash of a file or folder, taken at build time by `scripts/hash-plugin.js`. */
declare module '*?hash' {
  const hash: string;
  export default hash;
}
