namespace VirtualPrinter.Raster;

/// <summary>Stands between the interpreter and the paper, and notes the text and symbols that pass and the gaps between them.</summary>
internal sealed class SentText(IPaper? paper) : IPaper
{
    private static readonly FeedLines LineEnd = new(1);

    private readonly List<PaperOperation> operations = [];
    private int characters;
    private bool lineHasText;

    /// <summary>The offset of a CR that ended text, for as long as no feed or text has followed it.</summary>
    private int? openReturn;

    private int? firstJoiningReturn;

    /// <summary>Text, symbols, a <see cref="FeedLines"/> for each end of a line, and a <see cref="Tab"/> for each move along one.</summary>
    public IReadOnlyList<PaperOperation> Operations => operations;

    /// <summary>The texts that the till began as new lines with a CR, and that the printer put on the line before.</summary>
    public HashSet<Character[]> AfterReturns { get; } = [];

    /// <summary>The offset of the first CR that was meant to end a line and did not.</summary>
    public int? FirstIgnoredReturn => firstJoiningReturn ?? openReturn;

    public void Apply(PaperOperation operation)
    {
        paper?.Apply(operation);
        switch (operation)
        {
            case PrintText text:
                NoteText(text);
                break;
            case PrintBarcode or PrintSymbol:
                Note(operation);
                break;
            case PassOver passed:
                EndLine();
                Note(passed.Skipped);
                EndLine();
                break;
            case Tab or MoveAcross when operations is [.., PrintText]:
                Note(new Tab());
                break;
            case FeedLines or FeedDots or MoveDown or ChangePage or DiscardLine:
                EndLine();
                break;
        }
    }

    /// <summary>A CR has come that fed no paper.</summary>
    public void NoteReturn(int offset)
    {
        if (!lineHasText)
            return;
        EndLine();
        openReturn = offset;
    }

    public void EndLine()
    {
        if (operations is [.., not FeedLines])
            Note(LineEnd);
        lineHasText = false;
        openReturn = null;
    }

    /// <summary>Adds, on lines of their own, what another has noted.</summary>
    public void Add(SentText other)
    {
        if (other.operations.Count == 0)
            return;
        EndLine();
        foreach (var operation in other.operations)
            Note(operation);
        EndLine();
    }

    private static int LengthOf(PaperOperation operation) =>
        operation switch
        {
            PrintText text => text.Characters.Length,
            PrintBarcode barcode => barcode.Data.Length,
            PrintSymbol symbol => symbol.Data.Length,
            _ => 1,
        };

    private void NoteText(PrintText text)
    {
        if (openReturn is not null && characters < Limits.Characters)
        {
            firstJoiningReturn ??= openReturn;
            AfterReturns.Add(text.Characters);
        }

        openReturn = null;
        lineHasText = true;
        Note(text);
    }

    private void Note(PaperOperation operation)
    {
        if (characters >= Limits.Characters)
            return;
        characters += Math.Max(1, LengthOf(operation));
        operations.Add(operation);
    }
}
