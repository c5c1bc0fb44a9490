// Strings become text nodes, never markup.
export function element(name, properties = {}, ...children) {
  const node = Object.assign(document.createElement(name), properties);
  node.append(...children);
  return node;
}

export const button = (label, onclick) => element("button", {type: "button", onclick}, label);
export const french = number => number.toLocaleString("fr-FR");
export const counted = (count, one, many) => `${count}\xa0${count > 1 ? many : one}`;
