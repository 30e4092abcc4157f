// The engine with the grammars. A program that uses any function that imports this file has them, and
// then the members of a tree can use them too.

import { provideGrammars } from './engine.js';
import base64 from './wasm/grammars.js';

/** @internal */
export const grammarEngine = provideGrammars(base64);
