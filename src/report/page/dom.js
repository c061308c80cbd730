/* exported byId, html, svg, fill, whole, counted, percent, fixed, signed, probability, onResize */
/* exported saveTable, pageOf */

const byId = (id) => document.getElementById(id);

// Strings among the children become text nodes: nothing on this page is ever parsed as markup.
function furnished(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return fill(element, children);
}

function html(tag, attributes, ...children) {
  return furnished(document.createElement(tag), attributes, children);
}

function svg(tag, attributes, ...children) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  return furnished(element, attributes, children);
}

// Children may be nested in arrays; false and null are passed over.
function fill(element, ...children) {
  element.replaceChildren();
  for (const child of children.flat(Infinity)) {
    if (child) element.append(child);
  }
  return element;
}

// Only for a change of width: a phone's height changes as it scrolls.
function onResize(draw) {
  let width = window.innerWidth;
  window.addEventListener('resize', () => {
    if (width !== window.innerWidth) draw();
    width = window.innerWidth;
  });
}

// The items on a page, or null if there is no such page. Marks the two buttons that turn it.
function pageOf(items, page, size, previous, next) {
  const last = Math.max(0, Math.ceil(items.length / size) - 1);
  if (page < 0 || page > last) return null;
  // Not `disabled`, which would throw the keyboard's focus off the button.
  byId(previous).setAttribute('aria-disabled', page === 0);
  byId(next).setAttribute('aria-disabled', page === last);
  return items.slice(page * size, (page + 1) * size);
}

// Offers rows of cells as a tab-separated file.
function saveTable(name, rows) {
  const text = rows.map((cells) => `${cells.join('\t')}\n`).join('');
  const href = URL.createObjectURL(new Blob([text], {type: 'text/tab-separated-values'}));
  html('a', {href, download: name}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

const whole = (number) => Math.round(number).toLocaleString('en-US');
const counted = (number, noun) => `${whole(number)} ${noun}${number === 1 ? '' : 's'}`;
const fixed = (number) => (Number.isNaN(number) ? 'NA' : number.toFixed(2).replace('-', '−'));
const signed = (number) => (number > 0 ? '+' : '') + fixed(number);

function percent(part, total) {
  if (!(total > 0)) return 'NA';
  const share = 100 * part / total;
  if (share >= 99.95 && part < total) return '>99.9%';
  return share > 0 && share < 0.05 ? '<0.1%' : `${share.toFixed(1)}%`;
}

function probability(p) {
  if (Number.isNaN(p)) return 'NA';
  if (p === 0) return '0';
  return p < 0.001 ? p.toExponential(1) : p.toPrecision(2);
}
