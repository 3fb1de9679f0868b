namespace VirtualPrinter.Printing;

/// <summary>A kind of diagnostic, with the advice that goes with it.</summary>
internal sealed class Problem
{
    private static readonly Dictionary<string, Problem> ByCode = [];

    public static readonly Problem Unknown = new(
        "unknown-command",
        "It drops the prefix and prints any parameters as text.",
        "Check that the till's driver is set to the printer's language and that the command before has the right length."
    );
    public static readonly Problem BadParameter = new(
        "bad-parameter",
        "It ignores the command and keeps the old setting.",
        "Send a value in the model's range."
    );
    public static readonly Problem NotOnModel = new(
        "not-on-model",
        "This model does not know the command. It is carried out here, unless that could hide content.",
        "Choose the profile of the printer that the till was set up for."
    );
    public static readonly Problem Unanswered = new(
        "unanswered-query",
        "It sends nothing back, and the till may wait or give up.",
        "Choose a profile that answers this query."
    );
    public static readonly Problem MidLine = new(
        "mid-line",
        "It carries this command out only at the start of a line.",
        "Send LF before it."
    );
    public static readonly Problem WrongMode = new(
        "wrong-mode",
        "It ignores the command in this mode.",
        "Enter or leave the mode first. In ESC/POS, ESC L enters page mode, and FF or ESC S leaves it."
    );
    public static readonly Problem NoFonts = new(
        "graphics-only",
        "It has no fonts or symbols, and prints only rows of dots.",
        "Set the till to send graphics, or choose the profile of a model with fonts."
    );
    public static readonly Problem Truncated = new(
        "truncated",
        "It waits for the rest and takes whatever comes next for it.",
        "Compare the declared length with the data, and let the till finish before it disconnects."
    );
    public static readonly Problem Unprinted = new(
        "unprinted",
        "It prints a line only on a feed, and a page only on FF.",
        "End the line with LF, or the page with FF."
    );
    public static readonly Problem CarriageReturn = new(
        "carriage-return",
        "It ignores CR, so the lines run together and wait for a feed.",
        "End lines with LF, or use a profile with \"quirks\": { \"carriageReturnFeeds\": true }."
    );
    public static readonly Problem MissingImage = new(
        "missing-image",
        "It prints nothing.",
        "Let the till upload its logo again, or load it with `vprinter import --logo`."
    );
    public static readonly Problem NothingStored = new(
        "nothing-stored",
        "It prints nothing.",
        "Store the data after the last ESC @ and before printing it."
    );
    public static readonly Problem BadSymbol = new(
        "bad-symbol",
        "It prints no symbol.",
        "Check the data against the symbology's characters and length."
    );
    public static readonly Problem WrongSymbol = new(
        "wrong-symbol",
        "It prints bars that do not scan as the data that was sent.",
        "Check the data against the symbology's characters, length and check digit."
    );
    public static readonly Problem Substituted = new(
        "substituted",
        "It prints what was asked for; this picture shows a stand-in.",
        "Nothing: the payload is in the job's text."
    );
    public static readonly Problem TooWide = new(
        "too-wide",
        "It drops the excess of an image, and leaves out a symbol that does not fit.",
        "Use a smaller size, or the profile of wider paper."
    );
    public static readonly Problem NoTable = new(
        "unknown-code-page",
        "It prints from a table that is not known here.",
        "Select a page that `vprinter profiles` lists for this model."
    );
    public static readonly Problem PageAssumed = new(
        "code-page-assumed",
        "It prints from its own table of that number, or ignores the command if it has none.",
        "Choose the profile of the printer that the till was set up for, or add the number to a profile's codePages."
    );
    public static readonly Problem BadText = new(
        "bad-text",
        "It prints a blank for a code without a character.",
        "Check the code page against the till's encoding."
    );
    public static readonly Problem CodePageHint = new(
        "code-page-hint",
        "It prints from the page that it starts in, which is set on the printer.",
        "Set the starting page with --code-page."
    );
    public static readonly Problem BaudHint = new(
        "baud-hint",
        "It prints garbage when its speed is not the till's.",
        "Set --baud, --parity and --data-bits as they are set in the till, and print again."
    );
    public static readonly Problem PaperWidthHint = new(
        "paper-width-hint",
        "It wraps, cuts off and centres by the width of its own paper.",
        "Choose the profile of the paper that the till was set up for, with --profile."
    );
    public static readonly Problem NotEscPos = new(
        "not-escpos",
        "It prints the bytes as text and stray commands.",
        "Set the till's driver to ESC/POS."
    );
    public static readonly Problem LanguageHint = new(
        "language-hint",
        "It prints the bytes of another language as text and stray commands, and does not answer its queries.",
        "Give the printer the language that the till was set up for, as the message says."
    );
    public static readonly Problem BadDocument = new(
        "bad-document",
        "It answers SchemaError and prints nothing. This picture shows the words that could be read.",
        "Send well-formed XML in UTF-8, with no DTD, and write & and < as references."
    );
    public static readonly Problem BadElement = new(
        "bad-element",
        "It may refuse the whole document with SchemaError, or print the element otherwise.",
        "Check the element against the ePOS-Print XML manual."
    );
    public static readonly Problem Skipped = new("skipped", "It prints nothing of this.", "Nothing: the words can still be found.");
    public static readonly Problem Damaged = new(
        "damaged-capture",
        "It loses step at every changed byte.",
        "Save and send the stream as bytes, never as text."
    );
    public static readonly Problem NotDrawn = new(
        "not-drawn",
        "It carries the command out; this picture does not show it.",
        "Nothing: the bytes are kept."
    );
    public static readonly Problem Limit = new(
        "limit",
        "It carries on while it has paper.",
        "Nothing: the bytes are kept. The limits are listed in the manual."
    );

    private Problem(string code, string printer, string fix)
    {
        (Code, Printer, Fix) = (code, printer, fix);
        ByCode[code] = this;
    }

    public string Code { get; }

    public string Printer { get; }

    public string Fix { get; }

    public static Problem Find(string code) => ByCode.GetValueOrDefault(code, NotDrawn);
}
