namespace VirtualPrinter.Printing;

/// <summary>What a till has chosen with GS F9 and in Bematech's command set. It outlasts ESC @, and is stored with each job.</summary>
internal sealed record BematechSettings
{
    /// <summary>Whether commands are read as ESC/Bema.</summary>
    public bool IsOn { get; init; }

    /// <summary>The saved value of <see cref="IsOn"/>, which a passing choice returns to.</summary>
    public bool IsSavedOn { get; init; }

    /// <summary>The number of the page that ESC @ selects, if the till has saved one.</summary>
    public byte? SavedPage { get; init; }

    public bool CarriageReturnFeeds { get; init; }

    /// <summary>Whether double height ends with the line.</summary>
    public bool TallLine { get; init; }
}
