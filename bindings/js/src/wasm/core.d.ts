/** The module `core` in base64. `build.mjs` writes the file that this describes. */
declare const base64: string;
export default base64;
