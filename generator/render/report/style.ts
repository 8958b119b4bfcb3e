export const STYLE = `
:root { color: #1c2330; background: #fff; font: 16px/1.5 system-ui, sans-serif; }
body { max-width: 68rem; margin: 0 auto; padding: 1.5rem; overflow-wrap: anywhere; }
h1 { margin: 0 0 .25rem; }
h2 { margin: 2rem 0 .5rem; border-bottom: 1px solid #d5dae3; }
h3 { margin: 1rem 0 .25rem; }
nav a { margin-right: 1rem; color: #1f57b3; }
table { border-collapse: collapse; width: 100%; }
th, td { padding: .35rem .6rem; border-bottom: 1px solid #e6e9ef; text-align: left; vertical-align: top; }
thead th { position: sticky; top: 0; background: #f3f5f9; overflow-wrap: normal; }
code, pre, .entries td { font: .85rem/1.45 ui-monospace, monospace; }
pre { margin: .4rem 0; padding: .7rem; background: #f3f5f9; white-space: pre-wrap; }
summary { cursor: pointer; font-weight: 600; }
figure { margin: 0; min-width: 0; }
.verdict { padding: .1rem .55rem; border-radius: .3rem; color: #fff; font-weight: 600; white-space: nowrap; }
.proved { background: #18733b; }
.refuted, .rejected { background: #b3261e; }
.unknown { background: #85590a; }
.name { overflow-wrap: break-word; min-width: 13rem; }
.unexamined { padding: .5rem .7rem; border-left: .25rem solid #85590a; background: #fdf6e7; }
.rules { font-size: .85rem; white-space: nowrap; }
.note { color: #535d6e; }
.machines { display: flex; flex-wrap: wrap; gap: 1rem; align-items: flex-start; }
.machines > details { flex: 1 1 auto; max-width: 100%; }
.pane { max-height: 44rem; overflow: auto; border: 1px solid #e6e9ef; border-radius: .3rem; }
.pane:has(svg) { max-height: none; }
.pane svg { display: block; margin: .5rem auto; }
.entries td { overflow-wrap: normal; }
.note summary { font-weight: 400; }
.chart text { font: 12px ui-monospace, monospace; fill: #1c2330; }
.chart .head { font-weight: 700; text-anchor: middle; }
.chart .step { fill: #535d6e; }
.chart rect { fill: #f3f5f9; }
.chart .life { stroke: #b9c0cc; }
.message { fill: none; stroke: #1f57b3; stroke-width: 1.4; marker-end: url(#tip); }
.open, .lost { stroke-dasharray: 4 3; }
.lost { stroke: #b3261e; marker-end: url(#cross); }
.legend { display: flex; flex-wrap: wrap; gap: 0 1.5rem; margin: .4rem 0; font-size: .9rem; }
.legend svg { margin-right: .3rem; }
@media print { .pane { max-height: none; } .pane svg { max-width: 100%; height: auto; } nav { display: none; } }
`;
