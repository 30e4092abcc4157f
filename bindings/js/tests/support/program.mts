// A user's program, which must compile against the package's types. It is not run.

import {
  type Diagnostic,
  Editor,
  Property,
  check,
  parse,
  parseColor,
  rewriteUrls,
  serialize,
  tokenize,
} from 'simdcss';

const sheet = parse('a {}', { validate: 'all', dialect: ['vue'] });
export const found: Diagnostic[] = check(new Uint8Array(), { allow: 'ie-hack' });
export const text: string = rewriteUrls('', (url, kind) => (kind === 'import' ? url : null));
export const bytes: Uint8Array<ArrayBuffer> = rewriteUrls(new ArrayBuffer(0), () => undefined);
export const names: string[] = sheet.findAll({ only: ['declaration', 'function'] }).map((it) => it.name);
export const holders: string[] = sheet.urls().map((it) => it.item.lowerName);
export const opens: boolean = tokenize('(').at(0)?.type === '(';
export const property: Property = new Property('top');

// The declarations of this program must be able to name what is inferred here.
export const urls = sheet.urls();
export const idents = sheet.findAll({ only: ['ident'] });
export const properties = Array.from(sheet.declarations(), (it) => [it.property, it.longhands()] as const);
export const channels = parseColor('red')?.toSrgb();

const editor = new Editor(sheet);
export const edited: Uint8Array<ArrayBuffer> = editor.toBytes();
editor.prepend(sheet.rules, serialize([...sheet.declarations()], { normalize: true }));
for (const node of sheet.walk()) {
  if (node.type === 'declaration') editor.replace(node.values, `${parseColor(node)?.toSpace('lab')}`);
  else if (node.type === 'qualified-rule') editor.append(node.block, node.selectors[0].source);
  else if (node.type === 'function') editor.replace(node, node.lowerName);
  else if (node.type === 'dimension') editor.replace(node, `${node.number}${node.unit}`);
}

// @ts-expect-error There is no such level.
parse('', { validate: true });
// @ts-expect-error A rule has no value.
export const value = sheet.rules.at(0)?.value;
// @ts-expect-error What is internal has no type.
export const inner = sheet._document;
