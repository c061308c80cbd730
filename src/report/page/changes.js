/* global byId, html, fill, whole, counted, fixed, signed, probability, saveTable, pageOf */
/* global fillLegend, fillSelect, newBadge, sampleStrip, samplesTable, searchTest */
/* exported showChanges */

const CHANGES_ON_A_PAGE = 10;
const TYPE_NAMES = {
  ES: 'skipped exon', IR: 'retained intron', A3: 'alternative acceptor', A5: 'alternative donor',
  MXE: 'exclusive exons', AFE: 'first exon', ALE: 'last exon',
};
const NOTE_NAMES = {
  transcript_id: 'Transcript', exon: 'Exon', region: 'Region', length_change: 'Change in length',
  frame: 'Reading frame', nmd: 'Form open to nonsense-mediated decay', motif: 'Motifs',
  strength: 'Site strengths', branchpoint: 'Branchpoints', event_id: 'Event', sites: 'Sites',
};

const inWords = (flags) => flags.replace(/_/g, ' ').replace(/,/g, ', ');
const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

function plotFigure(text, change) {
  const bytes = new TextEncoder().encode(text);
  const src = `data:image/svg+xml;base64,${btoa(Array.from(bytes, (b) => String.fromCharCode(b)).join(''))}`;
  return html('figure', {}, html('img', {src, alt: `Sashimi plot: ${change.description}`}),
    html('a', {href: src, download: `${change.change_id.replace(/[^\w.+-]/g, '_')}.svg`}, 'Save the plot'));
}

function notesList(change) {
  return html('dl', {}, Object.entries(NOTE_NAMES)
    .filter(([column]) => change[column] && change[column] !== 'NA')
    .map(([column, name]) => [html('dt', {}, name),
      html('dd', {}, column === 'event_id' ? change[column] : change[column].replace(/,/g, ', '))]));
}

// The ranked changes, and under them the one that the reader has chosen.
class Changes {
  constructor(report) {
    const {columns, rows, table} = this.facts = report.changes;
    this.table = table;
    this.significantQ = report.significantQ;
    this.all = rows.map((cells, row) => ({
      ...Object.fromEntries(columns.map((name, i) => [name, cells[i]])), row, cells,
    }));
    const [first] = this.all;
    this.twoSides =
      this.all.every(({test, reference}) => test === first.test && reference === first.reference);
    byId('change-filters').addEventListener('input', () => this.filter());
    byId('change-filters').addEventListener('submit', (event) => event.preventDefault());
    byId('changes-previous').addEventListener('click', () => this.turnTo(this.page - 1));
    byId('changes-next').addEventListener('click', () => this.turnTo(this.page + 1));
    byId('changes-save').addEventListener('click', () =>
      saveTable('changes.tsv', [columns, ...this.shown.map(({cells}) => cells)]));
  }

  question() {
    if (this.all.length === 0) return 'no rows';
    const [{test, reference}] = this.all;
    return this.twoSides ? `${test} against ${reference}` : 'any difference among the groups';
  }

  verdict() {
    const {total, significant} = this.facts;
    if (total === 0) return 'Nothing varies with enough reads to be compared.';
    if (this.all.every(({q_value: q}) => q === 'NA')) {
      return 'Without replicates nothing is tested. These differ beyond sampling noise, the surest first.';
    }
    const rate = `at a false discovery rate of ${100 * this.significantQ}%`;
    const tested = `${counted(total, 'place')} where splicing varies`;
    return significant === 0 ?
      `Nothing changed ${rate}, of ${tested}. The rows below come nearest, and may well be chance.` :
      [html('b', {}, counted(significant, 'change')), ` ${rate}, of ${tested}.`];
  }

  filter() {
    const query = byId('change-search').value.trim().toLowerCase();
    const isNamed = searchTest(this.table, query);
    const type = byId('change-type').value;
    const least = byId('change-size').valueAsNumber || 0;
    this.shown = this.all.filter((change) =>
      (isNamed(change.row) || change.description.includes(query)) &&
      (!type || change.type === type) && !(Math.abs(Number(change.delta)) < least) &&
      (!byId('change-significant').checked || Number(change.q_value) < this.significantQ) &&
      (!byId('change-new').checked || change.annotated === '0'));
    this.turnTo(0);
  }

  turnTo(page) {
    const changes = pageOf(this.shown, page, CHANGES_ON_A_PAGE, 'changes-previous', 'changes-next');
    if (!changes) return;
    this.page = page;
    const first = page * CHANGES_ON_A_PAGE;
    fill(byId('change-body'), changes.map((change) => this.line(change)));
    fill(byId('change-matches'), changes.length === 0 ? 'No change matches.' :
      `${whole(first + 1)}–${whole(first + changes.length)} of ${whole(this.shown.length)}.`,
    this.all.length < this.facts.total &&
      ` This page holds ${whole(this.all.length)} of the table's ${whole(this.facts.total)} rows.`);
    this.choose(changes[0]);
  }

  heads() {
    const sides = this.twoSides && this.all.length > 0 ?
      [this.all[0].reference, this.all[0].test] : ['Lowest', 'Highest'];
    const head = (title, kind) => html('th', {scope: 'col', class: kind}, title);
    return html('tr', {}, head('Rank', 'number spare'), head('Gene', ''),
      head(this.twoSides && this.all.length > 0 ? `In ${sides[1]}` : 'What differs', ''),
      this.table.width > 0 && head('Samples, 0 to 1', 'spare'),
      sides.map((side) => head(side, 'number optional')), head('Change', 'number'), head('q', 'number'));
  }

  line(change) {
    const cell = (kind, ...content) => html('td', {class: kind}, content);
    const mean = (side) => cell('number optional', fixed(Number(change[`mean_${side}`])),
      !this.twoSides && html('small', {}, change[side]));
    const line = html('tr', {'data-row': change.row},
      cell('number spare', whole(change.row + 1)),
      cell('gene', html('button', {type: 'button'}, this.table.gene(change.row).name)),
      cell('', change.description, !this.twoSides && ` in ${change.test} than in ${change.reference}`,
        change.flags !== 'PASS' && html('small', {class: 'flags'}, inWords(change.flags))),
      this.table.width > 0 && cell('spare', sampleStrip(this.table, change.row)),
      mean('reference'), mean('test'), cell('number', signed(Number(change.delta))),
      cell('number', probability(Number(change.q_value))));
    line.classList.toggle('unsure', Number(change.q_value) >= this.significantQ);
    line.addEventListener('click', () => {
      this.choose(change);
      byId('change').firstChild.scrollIntoView({block: 'nearest'});
    });
    return line;
  }

  choose(change) {
    for (const line of byId('change-body').children) {
      line.setAttribute('aria-current', line.dataset.row === String(change.row));
    }
    if (!change) {
      fill(byId('change'));
      return;
    }
    const {table} = this;
    const measure = change.event_id === 'NA' ? 'Usage' : 'PSI';
    const plot = this.facts.plots[change.row];
    const q = Number(change.q_value);
    fill(byId('change'),
      html('h3', {}, `${table.gene(change.row).name} in ${change.test}: ${change.description}`,
        newBadge(table, change.row)),
      html('p', {}, `${change.change_id} · ${TYPE_NAMES[change.type] || change.type} · ` +
        `${this.facts.ofEffects ? `effect on ${measure}` : measure} ` +
        `${fixed(Number(change.mean_reference))} in ${change.reference}, ` +
        `${fixed(Number(change.mean_test))} in ${change.test} · q = ${probability(q)}`,
      q >= this.significantQ && ', which is not significant',
      change.flags !== 'PASS' && ` · ${inWords(change.flags)}`),
      plot && plotFigure(plot, change),
      html('div', {class: 'pair'},
        table.width > 0 && html('div', {}, samplesTable(table, change.row, measure)), notesList(change)));
  }
}

function showChanges(report) {
  const changes = new Changes(report);
  const types = [...new Set(changes.all.map(({type}) => type))].sort();
  fillSelect('change-type', [['', 'all'], ...types.map((type) => [type, TYPE_NAMES[type] || type])]);
  fill(byId('question'), 'Comparison: ', report.question || changes.question());
  fill(byId('verdict'), changes.verdict(), report.notes.map((note) => ` ${capitalised(note)}.`));
  fillLegend(byId('change-groups'), report);
  fill(byId('change-heads'), changes.heads());
  byId('change-significant').checked = report.changes.significant > 0;
  changes.filter();
}
