// `simdcss`: an exact CSS parser. It takes a string or bytes, and gives a tree that is read on request.
//
//     for (const it of parse('a { top: 0 }').declarations()) console.log(it.name, it.value);
//
// The library runs as WebAssembly. The modules are text in this package's JavaScript, and each is compiled
// by its first use, so every function works right after the import, with or without a bundler.

export * from './core.js';

export * from './check.js';
export { Color, type Components, type Rgba, type ValueContext, parseColor } from './typed/color.js';
export * from './typed/conditions.js';
export { Numeric, parseNumeric } from './typed/numeric.js';
export { Property } from './typed/property-export.js';
export type { Longhands } from './typed/property.js';
export type { Readable, StrictOptions } from './typed/value.js';
export * from './typed/variables.js';
