// `simdcss`: an exact CSS parser. It takes a string or bytes, and gives a tree that is read on request.
//
//     for (const it of parse('a { top: 0 }').declarations()) console.log(it.name, it.value);
//
// The library runs as WebAssembly. The modules are text in this package's JavaScript, and each is compiled
// by its first use, so every function works right after the import, with or without a bundler.

export * from './core.js';

export { type CheckOptions, check } from './check.js';
export { Color, type Components, type Rgba, type ValueContext, parseColor } from './typed/color.js';
export {
  type Comparison,
  type Condition,
  type Container,
  type ContainerQueries,
  type ContainerQuery,
  type Device,
  type FeatureValue,
  type MediaQueries,
  type MediaQuery,
  type Supports,
  parseContainerQueries,
  parseMediaQueries,
  parseSupports,
} from './typed/conditions.js';
export { Numeric, parseNumeric } from './typed/numeric.js';
export { Property } from './typed/property-export.js';
export type { Sizes } from './typed/sizes.js';
export type { StrictOptions } from './typed/value.js';
export { type Variable, type Variables, substitute } from './typed/variables.js';
