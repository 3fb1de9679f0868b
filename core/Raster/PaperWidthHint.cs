namespace VirtualPrinter.Raster;

/// <summary>Tells when a job was laid out for the other of the two common rolls.</summary>
internal static class PaperWidthHint
{
    private const int NarrowDots = 384;
    private const int WideDots = 576;

    /// <summary>40 columns, the fewest that tills set on 80 mm paper.</summary>
    private const int LeastWideDots = 480;

    /// <summary>The character width of the thermal printers that these figures are for.</summary>
    private const int ColumnDots = 12;

    /// <summary>One line may have any length by chance.</summary>
    private const int FewestLines = 2;

    public static (int Offset, string Message)? For(DisplayList list, Profile model)
    {
        // The advice names ESC/POS profiles.
        if (model.Fonts[0].Width != ColumnDots || model.LanguageName is not null)
            return null;

        // Most jobs fill wide paper, and this runs for every one.
        if (list.WidthDots >= WideDots && list.Items.Exists(item => item.Box.Width > NarrowDots))
            return null;
        var lines = LinesOf(list);
        return TooNarrow(list, lines) ?? TooWide(list, lines);
    }

    private static (int Offset, string Message)? TooNarrow(DisplayList list, List<Line> lines)
    {
        bool NeedsWide(int dots) => dots > list.WidthDots && dots is >= LeastWideDots and <= WideDots;
        const string Advice = "Try --profile generic-80.";
        var alike = lines
            .Where(line => NeedsWide(line.Dots) && line.Right > list.WidthDots - ColumnDots && line.IsLaidOut())
            .GroupBy(line => line.Dots)
            .FirstOrDefault(group => group.Count() >= FewestLines);
        if (alike is not null)
            return (alike.First().Offset, $"Lines laid out for {alike.Key} dots wrap on this paper of {list.WidthDots}. {Advice}");
        foreach (var picture in list.Items.OfType<Picture>().Where(picture => picture is not SymbolPicture && !picture.IsSideways))
        {
            var dots = (picture.Dots?.Width ?? 0) * picture.ScaleX;
            if (NeedsWide(dots) && picture.Box.Width == list.WidthDots)
                return (Math.Max(0, picture.Source.Offset), $"An image of {dots} dots is cut off at {list.WidthDots}. {Advice}");
        }

        return null;
    }

    /// <summary>Narrow lines on wide paper do no harm until something is centred on the paper, and so not over them.</summary>
    private static (int Offset, string Message)? TooWide(DisplayList list, List<Line> lines)
    {
        bool IsCentred(Line line) => line.Left > 0 && Math.Abs(line.Left + line.Right - list.WidthDots) <= 1;
        if (list.WidthDots < LeastWideDots || !lines.Exists(IsCentred))
            return null;
        if (lines.Exists(line => line.Dots > NarrowDots || (line.Right > NarrowDots && !IsCentred(line))))
            return null;
        if (list.Items.Exists(item => item.Box.Width > NarrowDots))
            return null;
        var full = lines.FindAll(line => line is { Left: 0, Dots: NarrowDots } && line.IsLaidOut());
        if (full.Count < FewestLines)
            return null;
        return (full[0].Offset, $"Lines are laid out for {NarrowDots} dots, but centred on {list.WidthDots}. Try --profile generic-58.");
    }

    /// <summary>The lines as the till sent them, with what wrapped joined on again.</summary>
    private static List<Line> LinesOf(DisplayList list)
    {
        List<Line> lines = [];
        int? row = null;
        foreach (var run in list.Items.OfType<GlyphRun>().Where(run => run.Turn == Turn.None))
        {
            if (row is null || (run.Reading.Row != row && !run.Wrapped))
                lines.Add(new([]));
            lines[^1].Runs.Add(run);
            row = run.Reading.Row;
        }

        return lines;
    }

    private sealed record Line(List<GlyphRun> Runs)
    {
        public int Offset => Math.Max(0, Runs[0].Source.Offset);

        public int Dots => Runs.Sum(run => run.Box.Width);

        public int Left => Runs[0].Box.X;

        public int Right => Runs.Max(run => run.Box.Right());

        /// <summary>A ruled line, or columns spaced apart, as opposed to prose.</summary>
        public bool IsLaidOut()
        {
            var text = string.Concat(Runs.SelectMany(run => run.Characters).Select(character => (char)character.CodePoint));
            var isRule = text[0] != ' ' && !char.IsLetterOrDigit(text[0]) && text.All(character => character == text[0]);
            return isRule || text.Trim().Contains("   ", StringComparison.Ordinal);
        }
    }
}
