// The jobs of the benchmark, as each parser does them best. Each takes a string, and gives a sum of what it
// read, so that no read can be left out.

import * as wallace from '@projectwallace/css-parser';
import * as csstree from 'css-tree';
import postcss from 'postcss';
import valueParser from 'postcss-value-parser';
import { parse } from 'simdcss';

/** A string's length alone could be had without making the string. */
const weigh = (text) => text.length + (text.charCodeAt(0) | 0);

function withSimdcss(css, read) {
  let sum = 0;
  for (const declaration of parse(css).declarations()) sum += read(declaration);
  return sum;
}

function withPostcss(css, read) {
  let sum = 0;
  // Without `map: false` it would look for the source map that a comment names.
  postcss.parse(css, { map: false }).walkDecls((declaration) => {
    sum += read(declaration);
  });
  return sum;
}

/** Selectors and preludes stay raw text, and no positions are kept. */
function withCssTree(css, parseValue, read) {
  let sum = 0;
  const options = {
    parseRulePrelude: false,
    parseAtrulePrelude: false,
    parseValue,
    parseCustomProperty: parseValue,
  };
  csstree.walk(csstree.parse(css, options), {
    visit: 'Declaration',
    enter(declaration) {
      sum += read(declaration);
    },
  });
  return sum;
}

function withWallace(css, parse_values, read) {
  let sum = 0;
  const tree = wallace.parse(css, { parse_selectors: false, parse_atrule_preludes: false, parse_values });
  wallace.walk_declarations(tree, (declaration) => {
    sum += read(declaration);
  });
  return sum;
}

function simdcssValues(declaration) {
  let sum = weigh(declaration.name);
  for (const node of declaration.walk()) {
    if (node.type === 'function') sum += weigh(node.name);
    else if (node.type !== 'block') sum += (node.number ?? 0) + weigh(node.unit ?? node.value ?? '');
  }
  return sum;
}

function postcssValues(declaration) {
  let sum = weigh(declaration.prop);
  valueParser(declaration.value).walk((node) => {
    const dimension = node.type === 'word' && valueParser.unit(node.value);
    sum += dimension ? Number(dimension.number) + weigh(dimension.unit) : weigh(node.value);
  });
  return sum;
}

function cssTreeValues(declaration) {
  let sum = weigh(declaration.property);
  // Its own `walk` is slower than this, as it sets itself up for each value.
  const read = (node) => {
    const isNumeric = node.type === 'Number' || node.type === 'Dimension' || node.type === 'Percentage';
    sum += isNumeric ? Number(node.value) + weigh(node.unit ?? '') : weigh(node.name ?? node.value ?? '');
    node.children?.forEach(read);
  };
  read(declaration.value);
  return sum;
}

function wallaceValues(declaration) {
  let sum = weigh(declaration.property);
  wallace.walk_values(declaration, (node) => {
    if (node.type === wallace.DIMENSION) sum += node.value + weigh(node.unit);
    else if (node.type === wallace.NUMBER) sum += node.value;
    else sum += weigh(node.type === wallace.FUNCTION ? node.name : node.text);
  });
  return sum;
}

export const JOBS = {
  names: {
    simdcss: (css) => withSimdcss(css, (it) => weigh(it.name)),
    PostCSS: (css) => withPostcss(css, (it) => weigh(it.prop)),
    'css-tree': (css) => withCssTree(css, false, (it) => weigh(it.property)),
    wallace: (css) => withWallace(css, false, (it) => weigh(it.property)),
  },
  texts: {
    simdcss: (css) => withSimdcss(css, (it) => weigh(it.name) + weigh(it.value)),
    PostCSS: (css) => withPostcss(css, (it) => weigh(it.prop) + weigh(it.value)),
    'css-tree': (css) => withCssTree(css, false, (it) => weigh(it.property) + weigh(it.value.value ?? '')),
    wallace: (css) => withWallace(css, false, (it) => weigh(it.property) + weigh(it.value?.text ?? '')),
  },
  values: {
    simdcss: (css) => withSimdcss(css, simdcssValues),
    PostCSS: (css) => withPostcss(css, postcssValues),
    'css-tree': (css) => withCssTree(css, true, cssTreeValues),
    wallace: (css) => withWallace(css, true, wallaceValues),
  },
};
