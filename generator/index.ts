// The public entry, `fifocert`. Nothing here prints or exits, and nothing here is trusted: verdicts are the checker's.
export {
  type CheckerRule,
  type ClaimResult,
  DEFAULT_LIMITS,
  type GlobalState,
  InputError,
  type Limits,
  type Obligation,
  type Rejection,
} from '../checker/index.js';
export type { ClaimKind } from '../shared/claims.js';
export type {
  BuiltInClaim,
  CertificateDocument,
  MachineDocument,
  Move,
  PatternDocument,
  ProtocolDocument,
  Step,
} from '../shared/documents.js';
export { analyze } from './analysis/analyze.js';
export type { Analysis, Answer, Arrival, ChannelAnswer } from './analysis/answers.js';
export { expand, type ExpandOptions } from './authoring/expand.js';
export { expandFile } from './authoring/load.js';
export { convert, type ConvertOptions, type ExportFormat } from './formats/convert.js';
export { type Format, load, type Model, type ModelLike, parse, type ReadOptions } from './formats/model.js';
export {
  InternalError,
  prove,
  type ProvedClaim,
  type ProveOptions,
  type ProveResult,
  type ProveStats,
  type RunOptions,
} from './prove.js';
export { certificateSchema, protocolSchema } from './formats/schemas.js';
export type { Rule } from './search/schedule/portfolio.js';
export type { Progress } from './search/schedule/search.js';
export { certify, type CertifyResult, type Completed, type TableGap, type TableText } from './tables/certify.js';
export { loadTable, parseTable } from './tables/parse.js';
export type { Table } from './tables/table.js';
