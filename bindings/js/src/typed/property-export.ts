// Exports the class `Property` in a way that brings the grammars along. The tree uses that class too, and
// must not bring them. A bundler would see through a plain `export … from`, and leave this file out.

import { provideGrammars } from '../engine.js';
import base64 from '../wasm/grammars.js';
import { Property as Bare } from './property.js';

provideGrammars(base64);

/** A standard property. */
export const Property = Bare;
export type Property = Bare;
