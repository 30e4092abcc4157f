// `import 'simdcss/grammars'` loads the grammars for `validate`, `verdict`, `property` and
// `longhands()`, in a page that imports nothing else that needs them.

import { provideGrammars } from './engine.js';
import base64 from './wasm/grammars.js';

provideGrammars(base64);
