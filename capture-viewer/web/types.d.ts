// The API's shapes, as /openapi/v1.json describes them.
interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}
interface Diagnostic {
  offset: number;
  code: string;
  message: string;
  printer: string;
  fix: string;
}
interface Job {
  id: string;
  site: string | null;
  sequence: number;
  time: string;
  printer: string;
  transport: string;
  sender: string;
  kind: string;
  end: string;
  truncated: boolean;
  interrupted: boolean;
  unforwarded: boolean;
  length: number;
  sha256: string;
  hash: string;
  profile: string;
  format: string | null;
  cuts: number;
  pulses: number;
  beeps: number;
  card: boolean;
  withheld: boolean;
  text: string;
  figures: Figures;
  unprinted: string;
  textSource: string;
  textNote: string | null;
  diagnostics: Diagnostic[];
  fault: string | null;
  unproved: string[];
  reread: Reread | null;
  revised: boolean;
  asCaptured: boolean;
  copyOf: string | null;
  reprints: Reprint[];
}
interface Reprint {
  entry: number;
  time: string;
  user: string | null;
  copies: string[];
  forwarded: boolean;
  marked: boolean;
  missed: boolean;
}
interface Reread {
  entry: number;
  time: string;
  user: string | null;
  profile: string | null;
  codePage: string | null;
}
interface RereadResult {
  jobs: number;
  first: number | null;
  last: number | null;
  replaced: number;
  profile: string | null;
  codePage: string | null;
  done: boolean;
  warnings: string[];
}
interface Figures {
  type: string | null;
  total: string | null;
  number: string | null;
  date: string | null;
  source: "text" | "ocr";
  places: Record<"type" | "total" | "number" | "date", { line: number; start: number; length: number } | null>;
}
interface JobPage {
  warnings: string[];
  jobs: Job[];
  next: string | null;
  timeZone: string;
  comparesTotal: boolean;
}
interface JobCount {
  count: number;
  next: string | null;
}
interface Paper {
  width: number;
  height: number;
  dpi: number;
  rowsPerInch: number;
  sheets: Box[];
  marks: { kind: string; y: number; offset: number }[];
  hits: Box[];
}
interface ListedCommand {
  offset: number;
  length: number;
  name: string;
  meaning: string;
  box: Box | null;
  settings: number;
}
interface Listing {
  commands: ListedCommand[];
  diagnostics: Diagnostic[];
  settings: Record<string, any>[];
  profile: string;
  paper: Paper;
  reread?: Reread;
}
interface Inspection {
  listing: Listing;
  raw: string;
  png: string;
  text: string;
  note: string | null;
  form: string;
  howRead: string;
  otherForms: string[];
  events: Exchange[];
}
interface Exchange {
  atMs: number | null;
  direction: string;
  hex: string;
  offset: number;
  meaning?: string;
  source?: string;
  repeats?: number;
  /** How many like rounds `hex` holds. */
  rounds?: number;
  /** Set by the page as it folds polls. */
  until?: number;
}
interface CapturedStream {
  number: number;
  description: string;
}
interface UploadComparison {
  job: string;
  comparison: Comparison;
  png: string;
}
interface Comparison {
  commands: { change: string; offset: number; name: string; meaning: string; count: number }[];
  differentDots: number;
  notes: string[];
  png: string;
}
interface Printer {
  name: string;
  profile: string;
  online: boolean;
  status: string;
  feedEnabled: boolean;
  heldBytes: number;
  logos: string[];
  state: Record<string, string | boolean>;
  lights: Record<string, string>;
  counters: Record<string, number>;
  ports: { transport: string; address: string; fault: string | null; note: string | null }[];
  connections: { transport: string; sender: string; since: string; bytes: number }[];
  forward: { address: string; fault: string | null; stalled: boolean } | null;
}
interface Traffic {
  id: number;
  time: string;
  last: string;
  count: number;
  printer: string;
  transport: string;
  sender: string;
  kind: string;
  length: number;
  hex: string;
  meaning: string;
  job: string | null;
  lastJob: string | null;
}
interface Witness {
  signer: string;
  fingerprint: string;
  trusted: boolean;
  tokens: number;
  head: string;
  time: string;
}
interface Verdict {
  journalEntries: number;
  witnesses: Witness[];
  site: string | null;
  jobs: number;
  first: number;
  head: string;
  faults: string[];
  unproved: string[];
  intact: boolean;
}
interface Info {
  version: string;
  user: string;
  role: string;
  canLogOut: boolean;
  source: string;
  readOnly: boolean;
  masksCards: boolean;
  timeZone: string;
  ianaTimeZone: string | null;
  timeZoneNote: string;
  timeZoneOffsets: { from: string; minutes: number }[] | null;
  chains: { site: string | null; first: number; head: string }[];
  handOn: { kind: string; destination: string; backlog: number; fault: string | null }[];
  central: { site: string; backlog: number; fault: string | null; forked: boolean } | null;
  health: { problems: string[]; warnings: string[] };
  profiles: string[];
  codePages: string[];
  forms: string[];
  rebuild: { done: number; total: number } | null;
}

/** What the inspector's panes show. */
interface Inspected {
  listing: Listing;
  bytes: Uint8Array;
  png: string;
  events: Exchange[];
}

type Child = Node | string | number | false | null | undefined | Child[];

/** A screen. `navigate` returns true if it can show the new address without being made again. */
interface View {
  element: HTMLElement;
  navigate?: () => boolean;
}
interface TextPlace {
  line: number;
  start: number;
  length: number;
}
interface Traced {
  place: TextPlace | null;
  boxes: Box[];
}
interface TracedFigure extends Traced {
  value: string | null;
  rule: "none" | "matched" | "no-match" | "ambiguous";
}
interface LayoutRule {
  label: string;
  side: "beside" | "above";
  position: number;
  of: number;
}
interface Lesson {
  printer: string;
  figure: "total" | "number";
  rule: LayoutRule | null;
}
interface TaughtRule extends Lesson {
  rule: LayoutRule;
  time: string;
  user: string | null;
}
interface Candidate extends Traced {
  figure: Lesson["figure"];
  text: string;
  rule: LayoutRule;
}
interface TracedFigures extends Record<"type" | "total" | "number" | "date", TracedFigure> {
  fromOcr: boolean;
  candidates: Candidate[];
  rules: TaughtRule[];
}
interface PreviewedJob extends Record<"before" | "after", { value: string | null; type: string | null }> {
  id: string;
  time: string;
  rule: TracedFigure["rule"];
  changes: boolean;
  becomesUnknown: boolean;
}
interface Setting {
  value: any;
  source: "default" | "file" | "flag" | "viewer";
  editable: boolean;
  flag?: string | null;
}
interface PrinterSettings {
  name: string;
  settings: Record<string, Setting>;
}
interface Settings {
  editable: boolean;
  whyNot: string | null;
  serialPorts: string[];
  addresses: string[];
  profiles: string[];
  codePages: string[];
  printers: PrinterSettings[];
}
