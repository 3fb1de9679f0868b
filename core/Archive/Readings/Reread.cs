using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;

namespace VirtualPrinter.Archive;

/// <summary>What a journal entry of kind "reread" says. With neither a code page nor a profile, it takes earlier ones back.</summary>
/// <param name="Ranges">The first and last job of each run, in rising order.</param>
/// <param name="CodePage">The page that the printer really started in.</param>
/// <param name="Profile">The name of the model that it really was.</param>
/// <param name="ProfileJson">That model in full, so that the jobs still render on their own.</param>
internal sealed record RereadOrder(long[][] Ranges, string? CodePage = null, string? Profile = null, string? ProfileJson = null)
{
    /// <summary>So that no entry grows large, an order of more runs than this is written as several.</summary>
    public const int MostRanges = 2000;

    public long Count => Ranges.Sum(range => range[1] - range[0] + 1);

    /// <param name="jobs">Their numbers, in rising order.</param>
    /// <param name="codePage">A name that <see cref="CodePages.Resolve"/> gave.</param>
    /// <param name="profile">The model.</param>
    public static List<RereadOrder> For(IEnumerable<long> jobs, string? codePage, Profile? profile)
    {
        List<long[]> ranges = [];
        foreach (var job in jobs)
        {
            if (ranges is [.., var last] && last[1] == job - 1)
                last[1] = job;
            else
                ranges.Add([job, job]);
        }

        var json = profile is null ? null : Encoding.UTF8.GetString(profile.Stored.Bytes);
        return [.. ranges.Chunk(MostRanges).Select(some => new RereadOrder(some, codePage, profile?.Name, json))];
    }
}

/// <summary>Someone's word, kept in the journal, that some jobs were really in another code page or from another model.</summary>
internal sealed class Reread
{
    private readonly RereadOrder order;
    private readonly long[] lasts;
    private readonly Profile? profile;
    private readonly string? codePage;
    private readonly ConcurrentDictionary<Profile, Profile> inCodePage = new();

    private Reread(JournalEntry entry, RereadOrder order)
    {
        this.order = order;
        Entry = entry.Sequence;
        lasts = Array.ConvertAll(order.Ranges, range => range[1]);
        codePage = order.CodePage is null ? null : CodePages.Resolve(order.CodePage);
        if (order.ProfileJson is { } json && Encoding.UTF8.GetBytes(json) is var bytes)
            profile = BuiltIn.Profiles.FromStored(Blob.HashOf(bytes), _ => bytes).Corrected;
        Note = new(Entry, entry.Facts.Time, entry.Facts.User, profile?.Name, codePage);
    }

    /// <summary>Its number in the journal.</summary>
    public long Entry { get; }

    public RereadNote Note { get; }

    public bool IsUndo => codePage is null && profile is null;

    /// <returns>Null if the entry is no sound reread.</returns>
    public static Reread? Of(JournalEntry entry)
    {
        try
        {
            if (entry.Fault is not null || entry.Facts.Kind != JournalKinds.Reread)
                return null;
            var order = entry.Details<RereadOrder>();
            return order.Ranges?.All(range => range is [var first, var last] && first <= last) == true ? new(entry, order) : null;
        }
        catch (Exception e) when (e is JsonException or InputException)
        {
            return null;
        }
    }

    public bool Touches(long first, long last)
    {
        var found = Array.BinarySearch(lasts, first);
        var at = found >= 0 ? found : ~found;
        return at < lasts.Length && order.Ranges[at][0] <= last;
    }

    public JobStart Apply(JobStart start)
    {
        if (profile is not null)
            start = start.Under(profile);
        if (codePage is null)
            return start;

        // What the till itself had chosen before the job began still holds.
        var model = inCodePage.GetOrAdd(start.Profile, own => BuiltIn.Profiles.WithCodePage(own, codePage));
        var before = start.Profile.PowerOn;
        var settings = start.Settings;
        if (settings.CodePage == before.CodePage)
            settings = settings with { CodePage = model.PowerOn.CodePage };
        if (settings.MultiByte == before.MultiByte)
            settings = settings with { MultiByte = model.PowerOn.MultiByte };
        if (settings.MultiByteOn == before.MultiByteOn && settings.Utf8 == before.Utf8)
            settings = settings with { MultiByteOn = model.PowerOn.MultiByteOn, Utf8 = model.PowerOn.Utf8 };
        return start with { Profile = model, Settings = settings };
    }
}

/// <summary>A chain's rereads. For each job, the latest that names it counts.</summary>
internal sealed class Rereads(IEnumerable<JournalEntry> entries)
{
    public static readonly Rereads None = new([]);

    private readonly Reread[] newestFirst = [.. entries.Select(Reread.Of).OfType<Reread>().OrderByDescending(reread => reread.Entry)];

    public IEnumerable<long> Entries => newestFirst.Select(reread => reread.Entry).Reverse();

    /// <returns>Null if the job is read as it was captured.</returns>
    public Reread? For(long job) => Latest(job, job) is { IsUndo: false } reread ? reread : null;

    /// <summary>The journal entry of the latest reread or undoing that names a job of the block; 0 if none does.</summary>
    public long LatestIn(long block)
    {
        var (first, last) = BlockIndex.JobsOf(block);
        return Latest(first, last)?.Entry ?? 0;
    }

    /// <summary>The latest reread or undoing that names a job of the range.</summary>
    private Reread? Latest(long first, long last)
    {
        foreach (var reread in newestFirst)
            if (reread.Touches(first, last))
                return reread;
        return null;
    }
}
