using System.Collections.Concurrent;

namespace VirtualPrinter.Archive;

/// <summary>
/// The jobs of the last few blocks to fill, as they were stored. Indexing them from here spares reading them back, which
/// would hold commits up. Only blocks of ordinary text receipts are kept, since OCR adds words to a picture later.
/// </summary>
internal sealed class FreshBlocks
{
    private const int MostBlocks = 4;
    private const int LargestCharacters = 8000;

    private readonly ConcurrentDictionary<long, List<StoredJob>> full = new();
    private List<StoredJob> filling = [];

    /// <summary>Raised when a block has its last job, whether or not it is kept here.</summary>
    public event Action? Filled;

    /// <summary>Called by the writer's thread, for every job in turn.</summary>
    public void Note(StoredJob job)
    {
        var isSmall = job.Entry.Length + job.Text.Length + job.Joined.Length + job.Findings.Length <= LargestCharacters;
        if (isSmall && job.Facts is { ImageOnly: false, Reader: Reading.CurrentReader })
            filling.Add(job);
        var block = BlockIndex.BlockOf(job.Sequence);
        if (job.Sequence != BlockIndex.JobsOf(block).Last)
            return;
        full.TryRemove(block - MostBlocks, out _);
        if (filling.Count == BlockIndex.BlockJobs)
            full[block] = filling;
        filling = [];
        Filled?.Invoke();
    }

    /// <returns>Null unless all of the block's jobs are here.</returns>
    public List<StoredJob>? Take(long block) => full.TryRemove(block, out var jobs) ? jobs : null;
}
