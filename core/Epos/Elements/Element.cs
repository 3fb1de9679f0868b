using System.Globalization;

namespace VirtualPrinter.Epos;

/// <summary>The running element. An attribute that is absent reads as null, and so does a bad one, which is reported.</summary>
internal sealed class Element(Piece piece, Interpreter printer)
{
    public Piece Piece => piece;

    public string Content => piece.Content;

    public string? this[string attribute] => piece.Attributes.GetValueOrDefault(attribute);

    /// <summary>The attributes as they were written, for the inspector.</summary>
    public string Spelled => string.Join(", ", piece.Attributes.Select(attribute => $"{attribute.Key} {Excerpt(attribute.Value)}"));

    public static string Excerpt(string text)
    {
        const int Longest = 200;
        var start = string.Concat(text.EnumerateRunes().Take(Longest));
        return start.ReplaceLineEndings("↵") + (start.Length < text.Length ? "…" : "");
    }

    public int? Number(string attribute, int least, int most)
    {
        if (this[attribute] is not { } text)
            return null;
        if (int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most)
            return number;
        Refuse(attribute, $"a number from {least} to {most}");
        return null;
    }

    public int? Dots(string attribute) => Number(attribute, 0, ushort.MaxValue);

    public bool? Switch(string attribute) => Choice(attribute, "false", "0", "true", "1") is { } choice ? choice >= 2 : null;

    /// <summary>Which of the values the attribute has, counted from 0.</summary>
    public int? Choice(string attribute, params string[] values)
    {
        if (this[attribute] is not { } text)
            return null;
        if (Array.IndexOf(values, text) is >= 0 and var index)
            return index;
        Refuse(attribute, $"one of {string.Join(", ", values)}");
        return null;
    }

    /// <summary>The attribute, if it has one of the values.</summary>
    public string? OneOf(string attribute, params string[] values) => Choice(attribute, values) is { } index ? values[index] : null;

    /// <summary>Whether all of these are there; if not, says so.</summary>
    public bool Requires(params string[] attributes)
    {
        var missing = Array.Find(attributes, attribute => this[attribute] is null);
        if (missing is not null)
            printer.Report(Problem.BadElement, $"<{piece.Name}> has no {missing}.");
        return missing is null;
    }

    private void Refuse(string attribute, string wanted) =>
        printer.Report(Problem.BadElement, $"The {attribute} of <{piece.Name}> must be {wanted}; it is passed over.");
}
