namespace VirtualPrinter.Archive;

/// <summary>
/// Finds how much of a log may be believed. A commit is begun only when the one before it is on disk, so a power cut can
/// spoil the last one alone, which no one was told of. Damage that another commit follows is the disk's, and is refused.
/// </summary>
internal sealed class LogReview
{
    private const int PageBytes = PageStream.PageBytes;

    private readonly IDiskFile file;
    private readonly long generation;
    private readonly List<LogPage> pages = [];
    private readonly byte[] buffer = new byte[PageBytes];

    /// <param name="file">The log. It is only read.</param>
    /// <param name="generation">That of the data file.</param>
    /// <exception cref="ArchiveException">A confirmed commit is damaged, or the log is not that of the data file.</exception>
    public LogReview(IDiskFile file, long generation)
    {
        this.file = file;
        this.generation = generation;
        for (var page = 0; page < file.Length / PageBytes; page++)
            pages.Add(LogPage.Read(Load(page)));
        if (pages.Exists(page => page.Seal?.Generation > generation))
            throw Refusal("is newer than the data file, or the data file's header is damaged");

        // A checkpoint has taken all of this log, and only its truncation was lost.
        if (pages.Exists(IsEarlierSeal) && !pages.Exists(IsCurrentSeal))
            return;

        var lastTransaction = TakeUnsealedCommits();
        TakeSealedCommits();
        if (HasCommitAfterDamage(lastTransaction))
            throw Refusal($"is damaged after byte {(long)SoundPages * PageBytes:N0}, in a change that was confirmed");
        DropsCommit = SoundPages < pages.Count && !IsRestRoom();
    }

    /// <summary>How many pages from the start are whole commits and their seals.</summary>
    public int SoundPages { get; private set; }

    /// <summary>How many pages from the start are known to be on the disk, because a sealed commit follows them.</summary>
    public int SyncedPages { get; private set; }

    /// <summary>Whether something that is not a whole commit follows the sound pages.</summary>
    public bool DropsCommit { get; }

    /// <summary>The places of the sound pages that are LiteDB's.</summary>
    public IEnumerable<int> EnginePages => Enumerable.Range(0, SoundPages).Where(page => pages[page].Seal is null);

    private static ArchiveException Refusal(string fault) =>
        new(
            $"The archive's log, {ArchiveFolder.LogFile}, {fault}. Nothing was changed. "
                + "Restore a backup, or run `vprinter salvage` to copy what is readable into a new archive."
        );

    private bool IsCurrentSeal(LogPage page) => page.Seal?.Generation == generation;

    private bool IsEarlierSeal(LogPage page) => page.Seal?.Generation < generation;

    /// <summary>Version 1.0 wrote no seals, and went on after a commit that a crash had left unfinished.</summary>
    /// <returns>The first transaction among the pages of the last commit taken.</returns>
    private uint TakeUnsealedCommits()
    {
        var taken = 0u;
        var least = 0u;
        for (var at = 0; at < pages.Count && pages[at].IsWellFormed && pages[at].Transaction >= least; at++)
        {
            least = pages[at].Transaction;
            if (!pages[at].EndsCommit)
                continue;
            least++;
            taken = pages[SoundPages].Transaction;
            SoundPages = at + 1;
        }

        return taken;
    }

    private void TakeSealedCommits()
    {
        while (SoundPages < pages.Count && IsCurrentSeal(pages[SoundPages]) && IsWhole(pages[SoundPages].Seal!))
        {
            SyncedPages = SoundPages;
            SoundPages += 1 + pages[SoundPages].Seal!.Count;
        }
    }

    private bool IsWhole(Seal seal)
    {
        if (seal.Page != SoundPages || seal.Count < 1 || seal.Count >= pages.Count - seal.Page)
            return false;
        var crc = uint.MaxValue;
        for (var page = 1; page <= seal.Count; page++)
            crc = Seal.Crc(Load(seal.Page + page), crc);
        return crc == seal.Checksum;
    }

    /// <summary>Whether the sound pages are followed only by a copy of their last seal and by zeros.</summary>
    private bool IsRestRoom()
    {
        if (SoundPages == 0 || pages[SoundPages].Seal is not { } copy || copy != pages[SyncedPages].Seal)
            return false;
        for (var page = SoundPages + 1; page < pages.Count; page++)
            if (Load(page).AsSpan().ContainsAnyExcept((byte)0))
                return false;
        return true;
    }

    private bool HasCommitAfterDamage(uint lastUnsealedTransaction)
    {
        var rest = pages[SoundPages..];
        if (rest.Exists(page => IsCurrentSeal(page) && page.Seal!.Page > SoundPages))
            return true;
        if (rest.Exists(IsEarlierSeal))
            return false;

        // With no seal to say where the spoilt commit ends, what is left must look like one commit.
        if (pages.Exists(IsCurrentSeal))
            return rest.Count(page => page.EndsCommit) > 1;
        var fresh = rest.FindAll(page => page.IsWellFormed && page.Transaction > lastUnsealedTransaction);
        var isOnlyUnfinished = rest.TrueForAll(page => page.IsWellFormed && !page.EndsCommit);
        return fresh.Count > 0 && fresh[0].Transaction != fresh[^1].Transaction && !isOnlyUnfinished;
    }

    private byte[] Load(int page)
    {
        if (file.Read(buffer, (long)page * PageBytes) != PageBytes)
            throw new IOException("The archive's log could not be read whole");
        return buffer;
    }
}
