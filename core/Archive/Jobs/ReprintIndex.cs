using System.Data.Common;
using System.Net.Sockets;

namespace VirtualPrinter.Archive;

/// <summary>Who had a job printed again and when, by which journal entry.</summary>
/// <param name="Entry">The journal entry that says so.</param>
/// <param name="Time">UTC.</param>
/// <param name="User">Who ordered it.</param>
/// <param name="Copies">The ids of the jobs that it made; none if it went to the real printer.</param>
/// <param name="Forwarded">Whether it was sent to the real printer, which may not have confirmed it.</param>
/// <param name="Marked">Whether its paper says COPY.</param>
/// <param name="Missed">Whether it was sent as one of the jobs that the real printer had missed.</param>
internal sealed record ReprintNote(
    long Entry,
    DateTime Time,
    string? User,
    IReadOnlyList<string> Copies,
    bool Forwarded,
    bool Marked,
    bool Missed
);

/// <summary>One journal's reprints by the job that was reprinted. Each entry is read once, when it is first needed.</summary>
/// <param name="newestFirst">Reads that journal.</param>
internal sealed class ReprintIndex(Func<IEnumerable<JournalEntry>> newestFirst)
{
    private readonly Dictionary<string, List<ReprintNote>> byJob = [];
    private readonly Lock gate = new();
    private long readThrough;

    /// <summary>A job's reprints, oldest first.</summary>
    /// <param name="sequence">The job.</param>
    /// <param name="journalEnd">The journal's newest entry.</param>
    public IReadOnlyList<ReprintNote> Of(long sequence, long journalEnd)
    {
        lock (gate)
        {
            if (journalEnd > readThrough)
                ReadOn(journalEnd);
            return [.. byJob.GetValueOrDefault($"{sequence}", [])];
        }
    }

    /// <summary>A look at the text spares hashing and parsing all the other entries.</summary>
    private static bool IsSoundReprint(JournalEntry entry) =>
        entry.Entry.Contains($"\"{JournalKinds.Reprint}\"", StringComparison.Ordinal)
        && entry is { Fault: null, Facts.Kind: JournalKinds.Reprint };

    private void ReadOn(long journalEnd)
    {
        Stack<JournalEntry> found = [];
        try
        {
            var unread = newestFirst().SkipWhile(entry => entry.Sequence > journalEnd).TakeWhile(entry => entry.Sequence > readThrough);
            foreach (var entry in unread.Where(IsSoundReprint))
                found.Push(entry);
        }
        catch (ArchiveException e) when (e.InnerException is not (IOException or SocketException or DbException))
        {
            // A damaged journal must not hide the jobs. Verifying names it. A disk or centre that is out of reach is asked again.
        }

        readThrough = journalEnd;
        foreach (var entry in found)
            Add(entry);
    }

    private void Add(JournalEntry entry)
    {
        if (entry.DetailsOrNull<ReprintDetails>() is not { } reprint)
            return;
        var copies = (reprint.Copies ?? []).Select(copy => StoredJob.IdOf(entry.Site, copy));
        var facts = entry.Facts;
        byJob.TryAdd(reprint.Job, []);
        byJob[reprint.Job].Add(new(entry.Sequence, facts.Time, facts.User, [.. copies], reprint.Forwarded, reprint.Marked, reprint.Missed));
    }
}
