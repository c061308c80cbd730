/* global byId, html, svg, fill, whole, percent, keyOf, colourOf */
/* exported showQuality */

const REASONS = new Map(Object.entries({
  unmapped: 'unmapped',
  secondary: 'secondary',
  supplementary: 'supplementary',
  qc_failed: 'failed the sequencer\'s checks',
  duplicate: 'duplicates',
  multimapped: 'multimapped',
  low_mapq: 'low mapping quality',
  contig_not_annotated: 'on contigs without genes',
  outside_genes: 'far from any gene',
  not_selected: 'outside the chosen genes',
}));
const SMALL_CHART = 120;

function usedCell({used, records}, style) {
  const bar = (width, attributes) => svg('rect', {width, height: 6, ...attributes});
  return [
    percent(used, records),
    svg('svg', {'width': SMALL_CHART, 'height': 6, 'aria-hidden': true},
      bar(SMALL_CHART, {fill: '#d9d9d9'}),
      bar(SMALL_CHART * used / Math.max(records, 1), {fill: colourOf(style)})),
    html('small', {}, `of ${whole(records)} records`),
  ];
}

function leftOutCell({leftOut, records}) {
  if (leftOut.length === 0) return html('small', {}, 'none');
  return [...leftOut].sort((a, b) => b[1] - a[1]).map(([reason, count]) =>
    html('small', {title: `${whole(count)} records`},
      `${percent(count, records)} ${REASONS.get(reason) || reason}`));
}

function libraryCell({layout, readLength, strandedness, stated, senseShare, farCoverage, unspliced}) {
  const stranded = strandedness === 'unstranded' ? strandedness : `${strandedness}-stranded`;
  return [
    `${stranded}${stated ? ', as stated' : ''}`,
    html('small', {}, senseShare === null ?
      'too few reads to tell' : `${percent(senseShare, 1)} sense`),
    readLength > 0 && html('small', {}, `${layout}, ${readLength} bases`),
    farCoverage !== null && html('small', {title: 'The depth 2,500 bases from the 3′ end, over that at 500'},
      `${percent(farCoverage, 1)} depth far from 3′`),
    unspliced !== null && html('small', {title: 'A typical intron\'s depth, over its gene\'s'},
      `${percent(unspliced, 1)} unspliced`),
  ];
}

function lengthsCell({lengths}, style, longest) {
  if (!lengths) return html('small', {}, 'unknown without pairs');
  const peak = Math.max(...lengths.shares, 1e-9);
  const x = (bin) => SMALL_CHART * bin * lengths.binWidth / longest;
  const steps = lengths.shares.map((share, bin) => `V${22 * (1 - share / peak)}H${x(bin + 1)}`);
  return [
    `${whole(lengths.mean)} ± ${whole(lengths.sd)} bases`,
    svg('svg', {width: SMALL_CHART, height: 34, role: 'img', 'aria-label': 'Fragment lengths'},
      svg('path', {d: `M0,22${steps.join('')}V22z`, fill: colourOf(style)}),
      svg('path', {class: 'line', d: `M0,22.5H${SMALL_CHART}`}),
      svg('text', {class: 'tick', y: 34}, '0'),
      svg('text', {'class': 'tick', 'x': SMALL_CHART, 'y': 34, 'text-anchor': 'end'}, whole(longest))),
  ];
}

function sitesCell({sites, newSites, sitesWithUsage, spliced, splicedAsAnnotated}) {
  return [
    `${whole(sites)} (${whole(newSites)} new)`,
    html('small', {}, `${whole(sitesWithUsage)} have a usage`),
    html('small', {}, spliced > 0 ?
      `${percent(splicedAsAnnotated, spliced)} of splicing is annotated` :
      'no spliced fragment'),
  ];
}

function qualityRows({name, group, style, quality}, longest) {
  const heading = html('th', {scope: 'row'}, keyOf(style), name, group && html('small', {}, group));
  if (!quality) {
    return html('tr', {}, heading, html('td', {colspan: 5, class: 'note'}, 'No summary was given.'));
  }
  const cells = Object.entries({
    'Reads used': usedCell(quality, style),
    'Left out': leftOutCell(quality),
    'Library': libraryCell(quality),
    'Fragment length': lengthsCell(quality, style, longest),
    'Splice sites': sitesCell(quality),
  }).map(([label, content]) => html('td', {'data-label': label}, content));
  const warnings = quality.warnings.map((warning) => html('li', {}, `${name}: ${warning}`));
  return [
    html('tr', {}, heading, cells),
    warnings.length > 0 &&
      html('tr', {}, html('td', {colspan: 6}, html('ul', {class: 'warnings'}, warnings))),
  ];
}

function showQuality({samples}) {
  const longest = Math.max(1, ...samples.map(({quality}) =>
    (quality && quality.lengths ? quality.lengths.shares.length * quality.lengths.binWidth : 0)));
  const scale = Math.ceil(longest / 100) * 100;
  fill(byId('quality-rows'), samples.map((sample) => qualityRows(sample, scale)));
}
