using System.Text.RegularExpressions;

namespace VirtualPrinter.Archive;

/// <summary>Cells of a comma-separated file, none of which a spreadsheet runs as a formula.</summary>
internal static partial class CsvCell
{
    private const int LongestCell = 32_000;
    private const int MostDigitsShownWhole = 11;
    private const string NoBreakSpace = "\u00A0";
    private const string FormulaSign = "[-=+@＝＋－＠]";

    /// <summary>In quotes. An apostrophe is only ever put at the very start, where spreadsheets take it to mean text.</summary>
    public static string Text(string? value)
    {
        var text = InnerFormula().Replace(Shortened(value ?? ""), NoBreakSpace + "$1");
        var wouldBeRounded = text.Length > MostDigitsShownWhole && text.All(char.IsAsciiDigit);
        var mark = wouldBeRounded || LeadingFormula().IsMatch(text) ? "'" : "";
        return $"\"{mark}{text.Replace("\"", "\"\"")}\"";
    }

    private static string Shortened(string value)
    {
        if (value.Length <= LongestCell)
            return value;
        var length = char.IsHighSurrogate(value[LongestCell - 1]) ? LongestCell - 1 : LongestCell;
        return value[..length] + "…";
    }

    [GeneratedRegex($@"\A(?:[\t\r]|[\s""]*{FormulaSign})")]
    private static partial Regex LeadingFormula();

    /// <summary>
    /// A sign that would begin a cell if our quotes were ignored, as Excel does where the list separator is a
    /// semicolon. It takes in one space, so that columns stay. A line that ends in a ruling or a bare amount can run nothing.
    /// </summary>
    [GeneratedRegex($@" ?(?={FormulaSign})(?<=[;,\t\r\n][\s""]*)(?!(?:[-=+ ]{{1,200}}|[-+][0-9.,]{{1,30}} *)\n)(.)")]
    private static partial Regex InnerFormula();
}
