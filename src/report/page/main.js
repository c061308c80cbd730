/* global byId, html, fill, counted, loadReport, showQuality, showClustering, showResults */
/* global showChanges */

const OTHER_MEASURES = {
  events: 'An event\'s PSI is the share of its first form, such as the exon being in, among its two. ',
  introns: 'An intron\'s retention is the share that keeps it, of those that keep or splice it. ',
  isoforms: 'An isoform\'s share is its part of its gene\'s molecules. ',
};

function showIntroduction({title, version, samples, tables, warnings}) {
  document.title = title;
  fill(byId('title'), title);
  fill(byId('overview'), [
    counted(samples.length, 'sample'),
    ...tables.map(({total, noun}) => counted(total, noun)),
  ].join(' · '));
  const qualities = samples.map(({quality}) => quality).filter(Boolean);
  const warned = qualities.filter((quality) => quality.warnings.length > 0).length;
  const notes = [...warnings];
  if (warned > 0) notes.push(`${counted(warned, 'sample')} with warnings: see Quality`);
  byId('warnings').hidden = notes.length === 0;
  fill(byId('warnings'), notes.map((note) => html('li', {}, note)));
  const levels = new Set(qualities.map(({confidence}) => Number((100 * confidence).toFixed(2))));
  fill(byId('confidence'), levels.size === 1 && `${[...levels][0]}%`);
  fill(byId('other-measures'), tables.map(({subject}) => OTHER_MEASURES[subject]));
  fill(byId('made-by'), `Made by mcsplicer ${version}.`);
}

function showReport(report) {
  showIntroduction(report);
  const sections = [
    ['changes', showChanges, report.changes],
    ['results', showResults, report.tables.length > 0],
    ['quality', showQuality, report.samples.some(({quality}) => quality)],
    ['clustering', showClustering, report.tables.some(({width}) => width > 1)],
  ];
  for (const [id, show] of sections.filter((section) => section[2])) {
    byId(id).hidden = document.querySelector(`nav a[href="#${id}"]`).hidden = false;
    show(report);
  }
}

loadReport().then(showReport).catch((error) => {
  fill(byId('overview'), `This page could not be opened (${error.message}). The file may be cut ` +
    'off, or the browser older than 2023.');
  throw error;
}).finally(() => {
  document.body.dataset.opened = 'true';
});
