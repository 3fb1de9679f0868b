using System.Text.Json.Serialization;

namespace VirtualPrinter.Archive;

/// <summary>Why receipts could not be taken, or may not have been. docs/audit.md explains each.</summary>
internal static class OutageCauses
{
    public const string Stop = "stop";
    public const string Crash = "crash";
    public const string ClockJump = "jump";
    public const string Pause = "pause";
    public const string Disk = "disk";
    public const string Error = "error";
    public const string Cover = "cover";
    public const string Paper = "paper";
    public const string Feed = "feed";
    public const string Forward = "forward";
    public const string Port = "port";
    public const string Flapping = "flapping";
}

internal sealed record StartDetails(string Version);

internal sealed record CrashDetails(DateTime LastAlive);

/// <summary>Of an "offline" or "online" entry.</summary>
/// <param name="Printer">Its name.</param>
/// <param name="Cause">One of <see cref="OutageCauses"/>; null when it is online.</param>
/// <param name="Detail">The fault in words.</param>
/// <param name="Since">After flapping: when the printer came to rest in this state.</param>
/// <param name="Changes">After flapping: how many changes got no entry of their own.</param>
internal sealed record PrinterDetails(
    string Printer,
    string? Cause = null,
    string? Detail = null,
    DateTime? Since = null,
    long? Changes = null
);

/// <param name="From">What the clock said before.</param>
/// <param name="To">What it said after.</param>
/// <param name="Cause"><see cref="OutageCauses.ClockJump"/>, <see cref="OutageCauses.Pause"/> or <see cref="AcrossRestart"/>.</param>
internal sealed record ClockDetails(DateTime From, DateTime To, string Cause)
{
    public const string AcrossRestart = "restart";
}

internal sealed record SettingChange(string Key, string? Old = null, string? New = null);

internal sealed record SettingsDetails(IReadOnlyList<SettingChange> Changes);

/// <param name="Job">The id of the job that was printed again.</param>
/// <param name="Printer">Where.</param>
/// <param name="Forwarded">Whether it was sent to the real printer, and so made no new job.</param>
internal sealed record ReprintDetails(string Job, string Printer, bool Forwarded)
{
    /// <summary>The jobs that it made.</summary>
    public IReadOnlyList<long>? Copies { get; init; }

    /// <summary>Whether its paper says COPY.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Marked { get; init; }

    /// <summary>Whether it is one of the jobs that the real printer had missed, printed together.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Missed { get; init; }
}

/// <summary>The jobs that a real printer missed, and that are not to be printed after all.</summary>
internal sealed record LeftOutDetails(string Printer, long First, long Last, int Count);

internal sealed record ExportDetails(string Format, IReadOnlyDictionary<string, string> Query)
{
    private const int LongestValue = 500;

    /// <summary>The journal is never pruned and goes into every bundle, so a card number that was searched for is always masked.</summary>
    public static ExportDetails Of(string format, IEnumerable<(string Name, string? Value)> filters)
    {
        Dictionary<string, string> query = [];
        foreach (var (name, value) in filters.Where(filter => !string.IsNullOrEmpty(filter.Value)))
            query[name] = string.Concat(CardNumbers.Mask(value!).EnumerateRunes().Take(LongestValue));
        return new(format, query);
    }
}
