using System.Collections.ObjectModel;

namespace VirtualPrinter.Service;

/// <summary>Where a config came from.</summary>
internal sealed record SettingSources
{
    /// <summary>The config file's full path, if there is one.</summary>
    public string? File { get; init; }

    /// <summary>The name of the one printer that flags describe.</summary>
    public string? FlaggedPrinter { get; init; }

    /// <summary>Such as <c>--code-page</c> for <c>codePage</c>.</summary>
    public IReadOnlyDictionary<string, string> FlagsByKey { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    public string? FlagOf(string printer, string key) => IsFlagged(printer) ? FlagsByKey.GetValueOrDefault(key) : null;

    public string? AnyFlagOf(string printer) => IsFlagged(printer) ? FlagsByKey.Values.FirstOrDefault() : null;

    private bool IsFlagged(string printer) => PrinterName.Same(printer, FlaggedPrinter);
}
