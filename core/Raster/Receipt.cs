namespace VirtualPrinter.Raster;

/// <summary>A barcode or two-dimensional symbol on a receipt.</summary>
/// <param name="Type">Such as <c>QR</c> or <c>EAN-13</c>.</param>
/// <param name="Payload">What a scanner reads, check digits included.</param>
public sealed record Symbol(string Type, string Payload);

/// <summary>What a printer makes of some ESC/POS, Star or ePOS-Print bytes. No byte stream makes rendering fail.</summary>
public sealed class Receipt
{
    private readonly HashSet<Blob> used = [];
    private readonly JobStart start;
    private readonly bool keepsColumns;
    private readonly HashSet<Character[]> afterReturns;

    internal Receipt(ReadOnlySpan<byte> bytes, JobStart start, CommandListing? listing = null)
    {
        this.start = start;
        var other = OtherLanguage.Of(bytes, start);
        start = other?.Start ?? start;
        ReadFrom = start;
        var report = new LayoutReport();
        var layout = new Layout(start.Profile, report);
        var printer = start.Interpreter();
        printer.Paper = layout;
        printer.Used = used;
        printer.Explains = listing is not null;
        if (start.Prelude.Length > 0)
        {
            printer.Run(start.Prelude, origin: -start.Prelude.Length);
            layout.StartFreshPaper();
        }

        var log = new DiagnosticLog();
        if (other is not null)
            log.AddAlways(0, Problem.LanguageHint, other.Hint);
        report.Log = log;
        printer.Diagnostics = log;

        // What the prelude left unprinted is the job before's to tell.
        var sent = new SentText(layout);
        var ignored = new IgnoredBytes(start.Profile, sent);
        var scraps = new ScrapCheck();
        printer.Paper = sent;
        for (var at = 0; at < bytes.Length;)
        {
            var (command, effects) = printer.Step(bytes[at..], at);
            Effects |= effects;
            scraps.Note(command, effects);
            if (printer.Settings.Deselected && command.Kind.IsRun && effects == Effect.None)
                ignored.Add(bytes.Slice(at, command.Length), printer.Settings);
            else if (!printer.Settings.Deselected)
                ignored.Finish();
            if (bytes[at] == ControlCodes.Cr && !command.Kind.IsRun && start.Document is null)
                sent.NoteReturn(at);
            listing?.Add(at, command, printer);
            if (command.Missing > 0 && (command.Kind.Effect & Effect.Print) != 0)
                Effects |= Effect.Print;
            at += command.Length;
        }

        ignored.Finish();
        List = layout.List;
        Lost = new(sent, List, layout.IsFull);
        IsScrap = scraps.IsScrap && List.Items.Count == 0 && sent.FirstIgnoredReturn is null;
        afterReturns = sent.AfterReturns;
        Format = Findings.Review(bytes, start, printer, layout, log);
        if (sent.FirstIgnoredReturn is { } offset && !IsForeign)
            log.AddAlways(
                offset,
                Problem.CarriageReturn,
                $"A line ends with CR alone, which {start.Profile.Name} ignores. The profile setting carriageReturnFeeds makes CR print it."
            );
        keepsColumns = PlainText.FitsInColumns(List, ColumnDots);
        if (!keepsColumns)
            log.AddAlways(0, Problem.Limit, $"In its columns the text would be over {Limits.TextBytes:N0} bytes; each gap is one space.");
        Diagnostics = [.. log.Items.OrderBy(diagnostic => diagnostic.Offset)];
        listing?.Finish(List, bytes.Length);
    }

    /// <summary>The printed text in its columns, with a line such as <c>[QR: payload]</c> for each symbol.</summary>
    public string Text => field ??= PlainText.Of(List, ColumnDots, keepsColumns);

    /// <summary>The text and symbols that were sent but not printed, a line each; empty if all reached the paper.</summary>
    public string Unprinted => Lost.Text;

    /// <summary>What the printer would skip or do differently, in stream order.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    /// <summary>The barcodes and two-dimensional symbols, in print order.</summary>
    public IReadOnlyList<Symbol> Symbols =>
        [.. List.Items.OfType<SymbolPicture>().Select(symbol => new Symbol(symbol.Type, symbol.Payload))];

    /// <summary>The printable width.</summary>
    public int WidthDots => List.WidthDots;

    /// <summary>The length of paper used.</summary>
    public int HeightDots => List.HeightDots;

    /// <summary>How many times the paper is cut.</summary>
    public int Cuts => List.Marks.Count(mark => mark.IsCut);

    /// <summary>How many times the cash drawer is pulsed.</summary>
    public int DrawerPulses => List.Marks.Count(mark => mark.Kind == MarkKind.Pulse);

    internal DisplayList List { get; }

    /// <summary>The printer that it is drawn as: not its own, if the job is in another language.</summary>
    internal JobStart ReadFrom { get; }

    internal Effect Effects { get; }

    internal UnprintedText Lost { get; }

    /// <summary>Whether the paper is blank, and the job tried to print no more than a few stray bytes.</summary>
    internal bool IsScrap { get; }

    /// <summary>Whether the paper's lines are not the till's: the printer wrapped one, or ran two together.</summary>
    internal bool HasBrokenLines => afterReturns.Count > 0 || List.Items.Exists(item => item is GlyphRun { Wrapped: true });

    /// <summary>The name of the language, if it is none that can be read.</summary>
    internal string? Format { get; }

    internal bool IsForeign => Format is not (null or Findings.DamagedFormat);

    /// <summary>The start without the memory that this job never read.</summary>
    internal JobStart NeededStart => start.Keeping(used);

    private int ColumnDots => ReadFrom.Profile.ColumnDots;

    /// <summary>Renders bytes as a printer that has just been switched on would.</summary>
    /// <param name="bytes">The stream or document.</param>
    /// <param name="profile">A built-in model or the path of a JSON profile; <c>generic-80</c> if null.</param>
    /// <param name="codePage">The page that the printer starts in, such as <c>cp866</c> or <c>gbk</c>.</param>
    /// <exception cref="InputException">The profile or the code page is unknown or invalid.</exception>
    public static Receipt Render(ReadOnlySpan<byte> bytes, string? profile = null, string? codePage = null) =>
        new(bytes, JobStart.PowerOn(BuiltIn.Profiles.Load(profile, codePage)));

    /// <summary>All the paper as one PNG, a pixel a dot.</summary>
    public byte[] ToPng() => Rasterizer.Lend(List, ink => PngWriter.Write(ink, ink.Black.Bounds(), List.Dpi, List.RowsPerInch));

    /// <summary>A PNG for each stretch of paper between cuts.</summary>
    public IReadOnlyList<byte[]> ToPngSheets() =>
        Rasterizer.Lend(List, ink => List.Sheets().ConvertAll(sheet => PngWriter.Write(ink, sheet, List.Dpi, List.RowsPerInch)));

    /// <summary>A PDF with a page for each sheet, at true size, with selectable text.</summary>
    public byte[] ToPdf()
    {
        var output = new MemoryStream();
        var pdf = new PdfWriter(output);
        pdf.Add(List);
        pdf.Finish("Receipt");
        return output.ToArray();
    }

    internal RunningText ToRunningText() => new(List, afterReturns);
}
