namespace VirtualPrinter.Printing;

internal enum PaperState
{
    Ok,
    NearEnd,
    Out,
}

internal enum ErrorState
{
    None,
    Cutter,
    Overheat,
    Unrecoverable,
}

/// <summary>What the printer's sensors say.</summary>
internal sealed record DeviceState
{
    public PaperState Paper { get; init; }
    public bool CoverOpen { get; init; }
    public bool DrawerOpen { get; init; }
    public ErrorState Error { get; init; }
    public bool Feeding { get; init; }

    /// <summary>Whether the till has made the near-end sensor stop printing.</summary>
    public bool StopsAtNearEnd { get; init; }

    /// <summary>Whether jobs cannot be stored or passed on just now. No sensor says this; it comes with an error.</summary>
    public bool IsUnavailable { get; init; }

    public bool StoppedByPaper => Paper == PaperState.Out || (Paper == PaperState.NearEnd && StopsAtNearEnd);

    public bool Offline => CoverOpen || Feeding || StoppedByPaper || Error != ErrorState.None;

    public override string ToString()
    {
        string?[] facts =
        [
            Offline ? "offline" : "online",
            Paper switch
            {
                PaperState.NearEnd => "paper near its end",
                PaperState.Out => "paper out",
                _ => null,
            },
            CoverOpen ? "cover open" : null,
            Feeding ? "feeding" : null,
            Error switch
            {
                ErrorState.Cutter => "cutter error",
                ErrorState.Overheat => "self-recovering error",
                ErrorState.Unrecoverable => "unrecoverable error",
                _ => null,
            },
            DrawerOpen ? "drawer open" : null,
        ];
        return string.Join(", ", facts.OfType<string>());
    }
}
