using System.Security.Cryptography;

namespace VirtualPrinter.Service;

/// <summary>A destination's place in the archive. It is stored only now and then, so a crash repeats a few jobs and loses none.</summary>
internal sealed class Bookmark
{
    private const int TagDigits = 6;
    private static readonly TimeSpan BetweenSaves = TimeSpan.FromSeconds(10);

    private readonly LocalArchive archive;
    private readonly Lock saving = new();
    private HandOnPosition? saved;
    private long savedAt;

    /// <summary>Made before any port opens, so that a new position reaches the disk ahead of the first job that it is to cover.</summary>
    public Bookmark(LocalArchive archive, string kind, long? fromJob)
    {
        this.archive = archive;
        Kind = kind;
        var head = archive.Head.Sequence;
        saved = archive.HandOn.Load(kind);
        Position = saved ?? new(head, RandomNumberGenerator.GetHexString(TagDigits, lowercase: true));
        if (fromJob is { } first && first != Position.FromJob)
        {
            if (first > head + 1)
                throw new InputException($"{FromJobKey}: the next job is {head + 1}, so it cannot start from {first}.");
            Position = Position with { Through = Math.Max(first, archive.First) - 1, Folder = null, Volume = null };
        }

        // A salvaged archive may end before the position.
        Position = Position with { Through = Math.Min(Position.Through, head), FromJob = fromJob };
        Save();
    }

    public string Kind { get; }

    /// <summary>The config key that moves it.</summary>
    public string FromJobKey => Kind + "FromJob";

    public HandOnPosition Position { get; private set; }

    public long Next => Position.Through + 1;

    public long Backlog => Math.Max(0, archive.Head.Sequence - Position.Through);

    public void MovePast(long sequence) => Position = Position with { Through = sequence };

    public void NoteFolder(string folder, string? volume)
    {
        if (folder == Position.Folder && volume == Position.Volume)
            return;
        Position = Position with { Folder = folder, Volume = volume };
        Save();
    }

    public void SaveIfDue()
    {
        if (archive.Writer.Fault is null && archive.Clock.GetElapsedTime(savedAt) >= BetweenSaves)
            Save();
    }

    /// <summary>Does not wait for the disk: the writer keeps changes in order, and stores what is waiting when it closes.</summary>
    public void Save()
    {
        lock (saving)
        {
            if (Position == saved)
                return;
            saved = Position;
            savedAt = archive.Clock.GetTimestamp();
            _ = archive.HandOn.Save(Kind, saved);
        }
    }
}
