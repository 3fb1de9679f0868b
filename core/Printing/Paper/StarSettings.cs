namespace VirtualPrinter.Printing;

/// <summary>What a till has chosen that only Star's printers have. It is stored with each job, as all settings are.</summary>
internal sealed record StarSettings
{
    public static readonly StarSettings PowerOn = new()
    {
        PulseMilliseconds = 200,
        PdfShape = new(HeightParts: 1, WidthParts: 2),
    };

    /// <summary>Null outside raster mode.</summary>
    public RasterSettings? Raster { get; init; }

    /// <summary>Null for the whole paper.</summary>
    public int? PrintWidthDots { get; init; }

    /// <summary>Zero until the till sets a page length.</summary>
    public int PageDots { get; init; }
    public IReadOnlyList<int>? VerticalStopsDots { get; init; }

    /// <summary>Whether pairs of seven-bit bytes are Kanji.</summary>
    public bool Jis { get; init; }

    /// <summary>Null if the till chose rows and columns instead.</summary>
    public Proportion? PdfShape { get; init; }

    /// <summary>How long drawer 1 is pulsed. It outlasts ESC @.</summary>
    public int PulseMilliseconds { get; init; }
}

internal sealed record Proportion(int HeightParts, int WidthParts);

/// <summary>The state of Star's raster mode. An ending is the till's number for what is done after a page; zero is the default.</summary>
internal sealed record RasterSettings
{
    /// <summary>Whether rows have come since the last ending.</summary>
    public bool HasRows { get; init; }
    public int DocumentEnding { get; init; }
    public int PageEnding { get; init; }
    public int MediumEnding { get; init; }

    /// <summary>Zero for continuous paper.</summary>
    public int PageDots { get; init; }
    public int LeftMarginDots { get; init; }
    public int RightMarginDots { get; init; }
}
