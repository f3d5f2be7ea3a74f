// What is known of LaTeX's macros by their names alone.

function table(text: string): ReadonlyMap<string, string> {
  return new Map(
    text
      .trim()
      .split(/\s+/)
      .map((pair) => [pair.slice(0, pair.lastIndexOf("=")), pair.slice(pair.lastIndexOf("=") + 1)]),
  );
}

export const SYMBOLS: ReadonlyMap<string, string> = new Map([
  ...table(`ldots=… dots=… textellipsis=… LA=⟨ RA=⟩ S=§ P=¶ copyright=© textcopyright=© textregistered=® texttrademark=™
    pounds=£ euro=€ dag=† ddag=‡ textbullet=• textdegree=° textendash=– textemdash=— textbackslash=\\ textless=< textgreater=>
    textbar=| textasciitilde=~ textasciicircum=^ textunderscore=_ textquotesingle=' textquotedbl=" lq=‘ rq=’ slash=/
    ss=ß ae=æ AE=Æ oe=œ OE=Œ o=ø O=Ø aa=å AA=Å l=ł L=Ł i=ı eg=e.g. ie=i.e. etc=etc. -= /= @= !=`),
  ...[" ", "\n", "\t", ";", ":", "quad", "qquad", "enspace", "space"].map((name) => [name, " "] as const),
  [",", "\u202f"],
]);

/** Each goes after the letter that follows. */
export const ACCENTS: ReadonlyMap<string, string> = new Map([
  ...table(
    "`=\u0300 '=\u0301 ^=\u0302 ~=\u0303 u=\u0306 .=\u0307 \"=\u0308 r=\u030a H=\u030b v=\u030c d=\u0323 c=\u0327 k=\u0328",
  ),
  ["=", "\u0304"],
]);

/** Macros that wrap their argument in an element. */
export const WRAPPERS = table(`emph=em textit=i textsl=i textbf=strong texttt=code underline=u textsc=span textsf=span
  textrm=span textnormal=span mbox=span hbox=span text=span textsuperscript=sup textsubscript=sub code=code`);

/** Macros that do so for the rest of their group. */
export const SWITCHES = table("em=em it=i itshape=i sl=i slshape=i bf=strong bfseries=strong tt=code ttfamily=code");

/** Macros whose name is their text. */
export const LOGOS = /^(?:(?:La|Bib|Xe|Lua|Xe[Ll]a|LuaLa)?TeX|LaTeXe|noweb)$/;

export const SECTIONS: ReadonlyMap<string, number> = new Map(
  ["part", "chapter", "section", "subsection", "subsubsection", "paragraph", "subparagraph"].map((name, depth) => [
    name,
    depth,
  ]),
);

/** Macros that are about paper, with the number of their arguments. */
export const IGNORED: ReadonlyMap<string, number> = new Map(
  [
    `noindent indent relax centering raggedright raggedleft maketitle tableofcontents listoffigures listoftables appendix
     newpage clearpage cleardoublepage pagebreak nopagebreak nobreak goodbreak filbreak semifilbreak smallskip medskip bigskip
     vfill hfill vfil hfil strut protect sloppy fussy frenchspacing makeatletter makeatother global long hline toprule midrule
     bottomrule hrule tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge rm sf sc normalfont rmfamily
     sffamily scshape upshape nwtagstyle printindex makeindex fi leavevmode newblock frontmatter
     mainmatter backmatter onecolumn twocolumn unskip ignorespaces begingroup endgroup xspace makebox and
     endhead endfirsthead endfoot endlastfoot printbibliography phantomsection arraybackslash`,
    `documentclass documentstyle usepackage pagestyle thispagestyle noweboptions vspace hspace index bibliographystyle
     bibliography date thanks input include cline hyphenation pagenumbering markright color textcolor hypersetup
     geometry end begindocs newcounter newlength phantom addbibresource affil setminted lstset usemintedstyle usetikzlibrary`,
    "setlength addtolength setcounter addtocounter markboth newtheorem rule",
    "newenvironment renewenvironment addcontentsline definecolor",
  ].flatMap((names, count) => names.split(/\s+/).map((name) => [name, count] as const)),
);

/** TeX's own, which are followed by a bare number or length. */
export const TAKES_LENGTH =
  /^(?:[vh]skip|kern|penalty|[vh]fuzz|[vh]badness|tolerance|parindent|parskip|baselineskip|looseness|[vh]size|unitlength)$/;

/** Environments that take arguments about their layout, with how many. */
export const LAID_OUT: ReadonlyMap<string, number> = new Map([
  ["minipage", 1],
  ["thebibliography", 1],
  ["multicols", 1],
  ["list", 2],
  ["tabularx", 1],
  ["tabular*", 1],
]);

const LIGATURES = table("---=— --=– ``=“ ''=” `=‘ '=’");

export function withLigatures(text: string): string {
  return text.replace(/---?|``?|''?|~/g, (found) => LIGATURES.get(found) ?? "\u00a0");
}
