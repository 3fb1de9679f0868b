namespace VirtualPrinter.Archive;

/// <summary>What a job is to the shop's books.</summary>
internal enum JobType
{
    Sale,
    Refund,
    Void,
    Copy,
    Report,
    Order,
    Other,
}

/// <summary>Where a figure stands in the text that it was read from: a line and a run of its characters, both counted from 0.</summary>
internal readonly record struct Place(int Line, int Start, int Length);

/// <summary>What a receipt says to an auditor. Each figure is null where it is not there or not sure.</summary>
internal sealed record Figures
{
    public static readonly Figures Unknown = new();

    public JobType? Type { get; init; }

    /// <summary>With the decimals that were printed. A refund's is below zero, however its sign was printed.</summary>
    public decimal? Total { get; init; }

    /// <summary>As printed, with its leading zeros and any letters.</summary>
    public string? Number { get; init; }

    /// <summary>The date on the paper, which need not be the day of capture.</summary>
    public DateOnly? Date { get; init; }

    public Place? TypePlace { get; init; }
    public Place? TotalPlace { get; init; }
    public Place? NumberPlace { get; init; }
    public Place? DatePlace { get; init; }

    /// <summary>Whether they were read from a picture's OCR text.</summary>
    public bool FromOcr { get; init; }
}
