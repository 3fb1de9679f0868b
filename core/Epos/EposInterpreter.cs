namespace VirtualPrinter.Epos;

/// <summary>Runs one document: frames it by its pieces, and hands each element to its handler.</summary>
/// <param name="start">The printer.</param>
/// <param name="commandStart">The printer that runs the hex of command elements.</param>
internal sealed class EposInterpreter(JobStart start, JobStart commandStart) : Interpreter(start)
{
    private Document? document;

    /// <summary>The piece that runs next.</summary>
    private int next;

    public Document Document => document!;

    public EmbeddedCommands Commands => field ??= new(this, commandStart);

    /// <summary>The lines that are running down the paper, by their place across it.</summary>
    public Dictionary<int, Pen> OpenRules { get; } = [];

    /// <summary>Whether text has the colour "none".</summary>
    public bool IsTextBlank { get; set; }

    public bool IsReset { get; set; }

    /// <summary>A printer takes a forced document only while it is offline.</summary>
    public bool IsOffline { get; private set; }

    public override bool TryFrame(ReadOnlySpan<byte> input, bool atEnd, out Command command)
    {
        command = default;
        if (!atEnd)
            return false;
        if (document is null || next == document.Pieces.Count)
        {
            document = new(input);
            next = 0;
            IsOffline = document.IsForced;
        }

        var piece = document.Pieces[next];
        command = new(ElementTable.Find(piece.Name), piece.Length);
        return true;
    }

    public override ReadOnlySpan<byte> WithoutPulses(Command command, ReadOnlySpan<byte> bytes) =>
        Document.Pieces[next - 1] is { Name: "command" } piece ? Commands.WithoutPulses(piece, bytes) : base.WithoutPulses(command, bytes);

    public override byte[] SpellLine(string words, PrintSettings settings, Func<byte[], JobStart, Bitmap> draw) =>
        System.Text.Encoding.ASCII.GetBytes($"<text>{words}&#10;</text>");

    public void Feed(PaperOperation feed, int dots)
    {
        Did(Effect.Feed);
        Draw(feed);
        DotsFed += dots;
        EndLine();
    }

    public void PrintPendingLine()
    {
        if (HasPendingLine)
            Feed(new FeedLines(1), LineSpacingDots);
    }

    /// <summary>The feed of nothing keeps layout from taking the image for one strip of a driver's page.</summary>
    public void DrawBlock(PrintImage image)
    {
        Draw(image);
        if (!InPageMode)
            Draw(new FeedDots(0));
    }

    public void PassOver(PaperOperation skipped) => Draw(new PassOver(skipped with { Style = Settings, Source = Source }));

    public bool RequirePage(string what)
    {
        if (!InPageMode)
            Report(Problem.BadElement, $"{what} works only inside <page>.");
        return InPageMode;
    }

    public bool RequireRoll(string what)
    {
        if (InPageMode)
            Report(Problem.BadElement, $"{what} does not work inside <page>.");
        return !InPageMode;
    }

    protected override void Carry(Command command, ReadOnlySpan<byte> bytes)
    {
        var kind = (ElementKind)command.Kind;
        var element = new Element(Document.Pieces[next++], this);
        var isLast = next == Document.Pieces.Count;
        if (element.Piece.Attributes.Count == 0 || kind.Name == Piece.Root)
            Explain($"{kind.Summary}");
        else
            Explain($"{kind.Summary}: {element.Spelled}");

        if (WhySkipped(kind) is { } reason)
            Skip(element, reason);
        else
            CarryOut(kind, element);

        if (isLast)
            PageElements.Finish(this);
        if (isLast && Document.Fault is { } fault)
            Diagnostics?.AddAlways(Source.Offset, Problem.BadDocument, $"The document is not sound. {fault}");
    }

    private void CarryOut(ElementKind kind, Element element)
    {
        // An unknown element is reported as a whole.
        if (element.Piece.HasChildren && kind.Name == element.Piece.Name)
            Report(Problem.BadElement, $"<{kind.Name}> cannot hold other elements. Their tags are passed over, and their text is kept.");
        kind.Run?.Invoke(this, element);
    }

    private string? WhySkipped(ElementKind kind)
    {
        if (kind.Name is Piece.Envelope or Piece.Between or Piece.Malformed or Piece.RootEnd)
            return null;
        if (IsReset)
            return "<reset> has voided the rest of the document.";
        return IsOffline && !kind.RunsOffline ? "A forced document is for a printer that is offline, and prints nothing." : null;
    }

    private void Skip(Element element, string reason)
    {
        Report(Problem.Skipped, reason);
        Explain($"Ignored: {reason}");
        if (element.Piece.Name != "image")
            TextElements.PassOver(this, element.Content);
    }
}
