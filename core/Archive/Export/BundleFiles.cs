using System.Reflection;
using System.Runtime.InteropServices;

namespace VirtualPrinter.Archive;

/// <summary>What a bundle says of itself. Each chain runs from the first exported job to the head at the time.</summary>
internal sealed record BundleManifest(int Format, long Jobs, bool CardsMasked, List<ChainSpan> Chains)
{
    /// <summary>The program that made the PDFs and the index.</summary>
    public string? Writer { get; init; }

    /// <summary>The shop's zone, which all local times in the bundle are in.</summary>
    public string? TimeZone { get; init; }

    /// <summary>Null in a bundle from before there was a README, whose PDFs also have no margin.</summary>
    public DateTimeOffset? ExportedAt { get; init; }

    public BundleQuery? Query { get; init; }

    public List<Skipped>? Skipped { get; init; }

    /// <summary>The zone over the bundle's years, since Windows and other systems do not know each other's names.</summary>
    public List<ZoneOffset>? TimeZoneOffsets { get; init; }

    /// <returns>Null if the bundle names no zone, or one that is unknown here and comes without usable offsets.</returns>
    public TimeZoneInfo? FindZone()
    {
        if (string.IsNullOrEmpty(TimeZone))
            return null;
        if (TimeZoneInfo.TryFindSystemTimeZoneById(TimeZone, out var known))
            return known;
        return TimeZoneOffsets is null ? null : ZoneOffset.ToZone(TimeZone, TimeZoneOffsets);
    }
}

/// <summary>The names in a bundle.</summary>
internal static class BundleFiles
{
    public const int Format = 2;
    public const string Readme = "README.txt";
    public const string Manifest = "manifest.json";
    public const string Records = "jobs.jsonl";
    public const string Journal = "journal.jsonl";
    public const string Index = "index.csv";
    public const string Sums = "SHA256SUMS";

    /// <summary>All that a PDF's bytes depend on besides the job. The runtime does the compressing.</summary>
    public static string Writer { get; } =
        $"VirtualPrinter {typeof(BundleFiles).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion}, "
        + $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.ProcessArchitecture}";

    public static string Raw(StoredJob job) => $"jobs/{job.Id}.bin";

    public static string Pdf(StoredJob job) => $"jobs/{job.Id}.pdf";

    public static string Blob(string hash) => $"blobs/{hash}";

    /// <summary>The journal's tokens as files for other programs, each named by its job and the hash that it signs.</summary>
    public static IEnumerable<(string Name, byte[] Token)> Timestamps(string? site, IEnumerable<JournalEntry> journal) =>
        journal
            .Select(Stamp.Read)
            .OfType<Stamp>()
            .DistinctBy(stamp => stamp.Head)
            .Select(stamp => ($"timestamps/{StoredJob.IdOf(site, stamp.Head.Sequence)}-{stamp.Head.Hash}.tst", stamp.Bytes));

    public static string Proof(string? site) => site is null ? "chain.txt" : $"chain-{site}.txt";
}
