using System.Globalization;
using System.Text;

namespace VirtualPrinter.Archive;

/// <summary>A line with full-width characters narrowed and <c>S P A C E D</c> ones closed up, which knows where each was printed.</summary>
internal readonly struct PlainLine
{
    private const int FullWidthOffset = 0xFEE0;
    private const int FewestSpaced = 3;

    /// <summary>For each character of the text, its index in the printed line. Null where they are the same.</summary>
    private readonly List<int>? sources;

    public PlainLine(string printed)
    {
        Text = Ascii.IsValid(printed) ? printed : string.Create(printed.Length, printed, Narrow);
        if (SpacesToDrop(Text) is not { } dropped)
            return;
        sources = [];
        var text = new StringBuilder();
        for (var i = 0; i < Text.Length; i++)
        {
            if (dropped[i])
                continue;
            sources.Add(i);
            text.Append(Text[i]);
        }

        Text = text.ToString();
    }

    public string Text { get; }

    public static bool IsCurrencySign(char c) => char.GetUnicodeCategory(c) == UnicodeCategory.CurrencySymbol;

    /// <summary>Where a run of the text stands in the printed line.</summary>
    public (int Start, int Length) Printed(int start, int end) =>
        sources is null ? (start, end - start) : (sources[start], sources[end - 1] + 1 - sources[start]);

    private static void Narrow(Span<char> narrow, string printed)
    {
        for (var i = 0; i < printed.Length; i++)
        {
            narrow[i] = printed[i] switch
            {
                >= '！' and <= '～' => (char)(printed[i] - FullWidthOffset),
                '\u00A0' or '\u2009' or '\u202F' or '\u3000' => ' ',
                '−' or '–' => '-',
                '’' => '\'',
                '￥' => '¥',
                var other => other,
            };
        }
    }

    private static bool[]? SpacesToDrop(string text)
    {
        bool[]? dropped = null;
        for (var start = 0; start < text.Length; start++)
        {
            if (!StandsAlone(text, start))
                continue;
            var last = start;
            while (StandsAlone(text, last + 2))
                last += 2;
            if (IsSpacedOut(text.AsSpan(start..(last + 1))))
            {
                dropped ??= new bool[text.Length];
                for (var space = start + 1; space < last; space += 2)
                    dropped[space] = true;
            }

            start = last;
        }

        return dropped;
    }

    private static bool StandsAlone(string text, int at) =>
        at < text.Length && text[at] != ' ' && (at == 0 || text[at - 1] == ' ') && (at + 1 == text.Length || text[at + 1] == ' ');

    /// <summary>A word or a number, but not a quantity and price such as <c>2 x 5</c>.</summary>
    private static bool IsSpacedOut(ReadOnlySpan<char> run) =>
        run.Length >= (2 * FewestSpaced) - 1 && run is not [>= '0' and <= '9', ' ', 'x' or 'X' or '@' or '*', ..];
}
