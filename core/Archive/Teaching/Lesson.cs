using System.Text.Json.Serialization;

namespace VirtualPrinter.Archive;

/// <summary>The figures whose place on the paper can be taught.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<TaughtFigure>))]
internal enum TaughtFigure
{
    [JsonStringEnumMemberName("total")]
    Total,

    [JsonStringEnumMemberName("number")]
    Number,
}

/// <summary>Where a label stands, seen from its value.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<LabelSide>))]
internal enum LabelSide
{
    [JsonStringEnumMemberName("beside")]
    Beside,

    [JsonStringEnumMemberName("above")]
    Above,
}

/// <summary>Where a printer's receipts have a figure.</summary>
/// <param name="Label">The words that lead to it. Case, spaces and punctuation do not count.</param>
/// <param name="Side">Where those words stand.</param>
/// <param name="Position">Which of the label's values it is, from 1.</param>
/// <param name="Of">How many values the label has. With more or fewer, the position would be a guess.</param>
internal sealed record LayoutRule(string Label, LabelSide Side, int Position = 1, int Of = 1)
{
    public const int LongestLabel = 100;

    public static bool IsLabelCharacter(char character) => char.IsLetter(character) || character is '#' or '№';

    public bool IsSameAs(LayoutRule other) =>
        Side == other.Side
        && Position == other.Position
        && Of == other.Of
        && Key(Label).Equals(Key(other.Label), StringComparison.OrdinalIgnoreCase);

    /// <summary>Why this is no rule, as a sentence; null if it is one.</summary>
    public string? Fault()
    {
        if (Label is null || Key(Label).Length == 0)
            return "A rule needs a label with a letter or # in it.";
        if (Label.Length > LongestLabel)
            return $"A label is at most {LongestLabel} characters long.";

        // The journal goes into every bundle, so it must not be able to hold a card number.
        if (Label.Any(character => char.IsDigit(character) || char.IsControl(character)))
            return "A label is the words alone, without digits or control characters.";
        if (!Enum.IsDefined(Side))
            return "A label's side is \"beside\" or \"above\".";
        return Position >= 1 && Position <= Of ? null : "A rule's \"position\" is from 1 to its \"of\", the number of the label's values.";
    }

    private static string Key(string label) => string.Concat(label.Where(IsLabelCharacter));
}

/// <summary>What a journal entry of kind "layout" says.</summary>
/// <param name="Printer">The name that its jobs carry.</param>
/// <param name="Figure">What is taught.</param>
/// <param name="Rule">Null to forget the rule that there was.</param>
internal sealed record Lesson(string Printer, TaughtFigure Figure, LayoutRule? Rule = null)
{
    /// <returns>Null if the entry is no sound lesson.</returns>
    public static Lesson? Of(JournalEntry entry)
    {
        if (entry.Fault is not null || entry.Facts.Kind != JournalKinds.Layout)
            return null;
        return entry.DetailsOrNull<Lesson>() is { } lesson && lesson.Fault() is null ? lesson : null;
    }

    /// <summary>Why this is no lesson, as a sentence; null if it is one.</summary>
    public string? Fault()
    {
        if (string.IsNullOrEmpty(Printer))
            return "Name the printer.";
        return Enum.IsDefined(Figure) ? Rule?.Fault() : "The figure is \"total\" or \"number\".";
    }
}
