using System.Collections.Immutable;

namespace VirtualPrinter.EscPos;

/// <summary>Feeds, positions, margins and spacing.</summary>
internal static class MotionCommands
{
    private static readonly FeedLines OneLine = new(1);

    public static void LineFeed(EscPosInterpreter p, ReadOnlySpan<byte> _) => Feed(p, OneLine, p.LineSpacingDots);

    public static void CarriageReturn(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!p.Profile.Quirks.CarriageReturnFeeds)
            return;
        p.Did(Effect.Feed);
        LineFeed(p, c);
        p.Explain($"Carriage return: print and feed a line");
    }

    public static void FeedLines(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        Feed(p, new FeedLines(c[2]), c[2] * p.LineSpacingDots);
        p.Explain($"Print and feed {c[2]} {(c[2] == 1 ? "line" : "lines")}");
    }

    public static void FeedUnits(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        Feed(p, new FeedDots(p.Down(c[2])), p.Down(c[2]));
        p.Explain($"Print and feed {p.Down(c[2])} dots");
    }

    public static void FeedBack(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        var dots = c[1] == 'K' ? p.Down(c[2]) : c[2] * p.LineSpacingDots;
        Feed(p, new FeedDots(-dots), dots);
        p.Explain($"Print and feed back {dots} dots");
    }

    public static void LineStart(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!p.Require(c.Choice(2) <= 1, c[2]) || p.InPageMode || p.AtLineStart)
            return;
        Feed(p, c.Choice(2) == 1 ? OneLine : new DiscardLine(), 0);
    }

    public static void DefaultSpacing(EscPosInterpreter p, ReadOnlySpan<byte> _) => SetSpacing(p, p.Profile.DefaultSpacingDots);

    public static void LineSpacing(EscPosInterpreter p, ReadOnlySpan<byte> c) => SetSpacing(p, p.Down(c[2]));

    public static void FractionSpacing(EscPosInterpreter p, ReadOnlySpan<byte> c) =>
        SetSpacing(p, c[2] * p.Profile.Dpi / (c[1] == 'A' ? 60 : 360));

    public static void Tab(EscPosInterpreter p, ReadOnlySpan<byte> _)
    {
        p.AtLineStart = false;
        p.Draw(new Tab());
    }

    public static void TabStops(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        var cellDots = (p.Profile.Fonts[p.Settings.Font].Width + p.CharacterSpacingDots) * p.Settings.WidthScale;
        var stops = c[2..].TrimEnd((byte)0).ToArray().Select(column => column * cellDots).ToImmutableArray();
        p.Settings = p.Settings with { TabStopsDots = stops };
        p.Explain($"{(stops.IsEmpty ? "No tab stops" : $"Tab stops at dots {string.Join(", ", stops)}")}");
    }

    public static void MoveAcross(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        var relative = c[1] == '\\';
        var dots = p.Across(relative ? (short)c.Word(2) : c.Word(2));
        if (dots != 0)
            p.AtLineStart = false;
        p.Draw(new MoveAcross(dots, relative));
        p.Explain($"{(relative ? "Move along the line by" : "Move to")} {dots} dots");
    }

    public static void Justify(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!p.Require(c.Choice(2) <= 2, c[2]))
            return;
        var wanted = (Justification)c.Choice(2);
        if (wanted != p.Settings.Justification && p.RequireLineStart())
            p.Settings = p.Settings with { Justification = wanted };
        p.Explain($"Justify {wanted.ToString().ToLowerInvariant()}");
    }

    public static void LeftMargin(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        var dots = Math.Min(c.Word(2) * p.Profile.Dpi / p.Settings.UnitsPerInchX, p.Profile.WidthDots);
        if (dots != p.Settings.LeftMarginDots && p.RequireLineStart())
            p.Settings = p.Settings with { LeftMarginDots = dots };
        p.Explain($"Left margin {dots} dots");
    }

    public static void AreaWidth(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        var dots = Math.Min(c.Word(2) * p.Profile.Dpi / p.Settings.UnitsPerInchX, p.Profile.WidthDots);
        if (dots != p.Settings.AreaWidthDots && p.RequireLineStart())
            p.Settings = p.Settings with { AreaWidthDots = dots };
        p.Explain($"Print area {dots} dots wide");
    }

    public static void Units(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        p.Settings = p.Settings with
        {
            UnitsPerInchX = c[2] == 0 ? p.Profile.UnitsPerInchX : c[2],
            UnitsPerInchY = c[3] == 0 ? p.Profile.UnitsPerInchY : c[3],
        };
        p.Explain($"Motion units 1/{p.Settings.UnitsPerInchX} inch across and 1/{p.Settings.UnitsPerInchY} down");
    }

    private static void SetSpacing(EscPosInterpreter p, int dots)
    {
        // The mechanism feeds 40 inches at most.
        dots = Math.Min(dots, 40 * p.Profile.Dpi);
        p.Settings = p.InPageMode ? p.Settings with { PageLineSpacingDots = dots } : p.Settings with { LineSpacingDots = dots };
        p.Explain($"Line spacing {dots} dots");
    }

    private static void Feed(EscPosInterpreter p, PaperOperation feed, int dots)
    {
        p.Draw(feed);
        p.DotsFed += dots;
        p.EndLine();
    }
}
