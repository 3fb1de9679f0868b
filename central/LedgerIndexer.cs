namespace VirtualPrinter.Central;

/// <summary>What the centre says of a ledger that it holds.</summary>
internal sealed record HeldLedger(long Block, JobRun Jobs, string Rules);

/// <summary>Gives the centre today's ledgers for one site, newest block first. The parameters are the <see cref="Indexer"/>'s.</summary>
internal sealed class LedgerIndexer(IJobStore source, string? chain, SiteLink link)
{
    /// <summary>The newest block's ledger grows by this many jobs at a time, so that a report reads few jobs of each shop.</summary>
    private const int StepJobs = 32;

    /// <summary>What is left of this pass; null if the centre is to be asked.</summary>
    private SortedSet<long>? due;

    /// <summary>The jobs that the centre holds and the source can give, up to the last whole step.</summary>
    private JobRun reach = new(1, 0);
    private long correctionOfPass;

    /// <summary>A shop may have pruned what the centre still holds.</summary>
    private long FirstAtHand => source is LocalArchive archive ? Math.Max(reach.First, archive.First) : reach.First;

    /// <summary>Begins another pass, since more blocks may be due.</summary>
    public void Restart() => due = null;

    public void NoteShipped(long last)
    {
        var through = LastStep(last);
        due?.UnionWith(BlockIndex.Blocks(reach.Last + 1, through, oldestFirst: true));
        reach = reach with { Last = through };
    }

    /// <summary>Stores one block's ledger.</summary>
    /// <returns>Whether more may be waiting.</returns>
    public bool StoreOnce()
    {
        var correction = source.LatestCorrection(chain);
        if (due is null || correction != correctionOfPass)
        {
            due = DueBlocks();
            correctionOfPass = correction;
        }

        if (due.Count == 0)
            return false;
        var block = due.Max;
        due.Remove(block);
        Store(block);
        return true;
    }

    private static long LastStep(long job) => job - (job % StepJobs);

    private SortedSet<long> DueBlocks()
    {
        var atCentre = link.ReadRun();
        reach = new(atCentre.First, LastStep(atCentre.Last));
        var held = link.ReadLedgers().ToDictionary(ledger => ledger.Block);
        var lesson = source.LatestLesson(chain);
        bool IsHeld(long block) =>
            held.TryGetValue(block, out var ledger)
            && ledger.Rules == Ledgers.Rules(source.Rereads(chain), lesson, block)
            && ledger.Jobs.First <= JobsIn(block).First
            && ledger.Jobs.Last >= JobsIn(block).Last;
        return [.. BlockIndex.Blocks(FirstAtHand, reach.Last, oldestFirst: true).Where(block => !IsHeld(block))];
    }

    private JobRun JobsIn(long block)
    {
        var (first, last) = BlockIndex.JobsOf(block);
        return new(Math.Max(first, FirstAtHand), Math.Min(last, reach.Last));
    }

    private void Store(long block)
    {
        var (first, last) = JobsIn(block);
        if (first > last)
            return;
        var rules = source.LedgerRules(chain, block);
        var isSound = true;
        using var seen = new JobsSeen();
        var jobs = source.Walk(chain, first).TakeWhile(job => job.Sequence <= last).Select(seen.Note);
        var rows = source.RowsOf(jobs, _ => isSound = false).ToList();

        // A block with a damaged job gets no ledger, so that every report comes upon that job and names it.
        if (isSound && rows.Count > 0)
            link.StoreLedger(new(first, last, rules, rows), seen.Digest());
    }
}
