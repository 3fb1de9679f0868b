using LiteDB;

namespace VirtualPrinter.Archive;

/// <summary>
/// What a salvage learns of the journal. A gap shows lost entries by itself. A lost end is recorded in an entry of kind
/// "salvage", whose number follows the last one known to have existed, so that no number is given out twice.
/// </summary>
internal sealed class JournalSalvage
{
    private readonly SortedSet<long> rereads = [];
    private readonly SortedSet<long> lessons = [];
    private Head lastSaved = Head.Genesis;
    private long lastKnown;

    /// <summary>The newest job that a saved entry names.</summary>
    public long LastJobSeen { get; private set; }

    public void NoteSaved(JournalEntry entry)
    {
        if (entry.Sequence > lastSaved.Sequence)
            lastSaved = entry.Head;
        if (entry.Fault is not null)
            return;
        LastJobSeen = Math.Max(LastJobSeen, Head.TryParse(entry.Facts.Jobs)?.Sequence ?? 0);
        if (entry.Facts.Kind == JournalKinds.Reread)
            rereads.Add(entry.Sequence);
        if (entry.Facts.Kind == JournalKinds.Layout)
            lessons.Add(entry.Sequence);
    }

    public void NoteSaved(StoredJob job)
    {
        if (RecordCheck.EntryFault(job) is null && job.Facts.Journal is { } named)
            NoteKnown(Head.TryParse(named)?.Sequence ?? 0);
    }

    public void NoteKnown(long entry) => lastKnown = Math.Max(lastKnown, entry);

    /// <summary>Lists the rereads and lessons anew, since the old lists may be lost, and records a lost end.</summary>
    public void Finish(LiteDatabase db, Head jobs, DateTime time, string user)
    {
        db.SetMeta(LocalJournal.RereadsKey, new BsonArray(rereads.Select(entry => (BsonValue)entry)));
        db.SetMeta(LocalJournal.LessonsKey, new BsonArray(lessons.Select(entry => (BsonValue)entry)));
        if (lastKnown <= lastSaved.Sequence)
            return;
        var facts = new JournalFacts(0, JobDraft.ToMilliseconds(time), JournalKinds.Salvage, $"{jobs}", user);
        db.InsertJournalEntry(JournalEntry.Link(lastSaved with { Sequence = lastKnown }, facts, new Loss(lastSaved.Sequence, lastKnown)));
    }
}
