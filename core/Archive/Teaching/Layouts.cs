namespace VirtualPrinter.Archive;

/// <summary>A rule in force, with who taught it, when, and in which journal entry.</summary>
internal sealed record TaughtRule(string Printer, TaughtFigure Figure, LayoutRule Rule, long Entry, DateTime Time, string? User);

/// <summary>One printer's rules. Each is null where none is taught.</summary>
internal readonly record struct PrinterLayout(LayoutRule? Total, LayoutRule? Number)
{
    public PrinterLayout After(Lesson lesson) =>
        lesson.Figure == TaughtFigure.Total ? this with { Total = lesson.Rule } : this with { Number = lesson.Rule };
}

/// <summary>What a chain's printers have been taught. For each printer and figure, the latest lesson counts.</summary>
internal sealed class Layouts
{
    public static readonly Layouts None = new([]);

    private readonly List<TaughtRule> rules = [];
    private readonly List<long> entries = [];
    private readonly Dictionary<string, PrinterLayout> byPrinter = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="journal">Entries that are no sound lessons are passed over.</param>
    public Layouts(IEnumerable<JournalEntry> journal)
    {
        foreach (var entry in journal.OrderBy(entry => entry.Sequence))
        {
            if (Lesson.Of(entry) is not { } lesson)
                continue;
            entries.Add(entry.Sequence);
            byPrinter[lesson.Printer] = For(lesson.Printer).After(lesson);
            var replaced = RulesOf(lesson.Printer).FirstOrDefault(rule => rule.Figure == lesson.Figure);
            if (replaced is not null)
                rules.Remove(replaced);
            if (lesson.Rule is not null)
                rules.Add(new(lesson.Printer, lesson.Figure, lesson.Rule, entry.Sequence, entry.Facts.Time, entry.Facts.User));
        }
    }

    /// <summary>The rules in force, oldest first.</summary>
    public IReadOnlyList<TaughtRule> Rules => rules;

    /// <summary>The journal entries that taught or forgot a rule, oldest first.</summary>
    public IReadOnlyList<long> Entries => entries;

    public PrinterLayout For(string printer) => byPrinter.GetValueOrDefault(printer);

    public IEnumerable<TaughtRule> RulesOf(string printer) =>
        rules.Where(rule => PrinterName.Same(rule.Printer, printer));
}
