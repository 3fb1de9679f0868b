using System.Text.Json;

namespace VirtualPrinter.Archive;

/// <summary>Checks that an archive, the centre or a bundle is as it was written.</summary>
public static class Verifier
{
    /// <summary>Checks an export bundle with no archive and no service.</summary>
    /// <param name="path">The zip file.</param>
    /// <param name="earlierHead">A head that was written down before, which the bundle's proof must pass through.</param>
    /// <exception cref="InputException">The file is not a bundle, or the head is malformed.</exception>
    public static IReadOnlyList<Verdict> CheckBundle(string path, string? earlierHead = null)
    {
        using var bundle = new Bundle(path);
        return Check(bundle, null, earlierHead is null ? null : Head.Parse(earlierHead));
    }

    internal static IReadOnlyList<Verdict> Check(IJobStore store, string? site, Head? earlier, CancellationToken cancel = default)
    {
        var chains = store.Chains().Where(chain => site is null || chain.Site == site).ToList();
        if (site is not null && chains.Count == 0)
            throw new InputException($"There is no site \"{site}\" here.");
        if (earlier is not null && chains.Count > 1)
            throw new InputException("A head belongs to one site. Name the site too.");
        var tallies = chains.DefaultIfEmpty(new(null, 1, Head.Genesis)).Select(chain => new Tally(store, chain, earlier)).ToList();
        var reader = new JobReader(store, masksCards: false);
        var ends = tallies.ConvertAll(tally =>
        {
            tally.Journal.Follow(cancel);
            tally.Timestamps.Follow(tally.Journal.Timestamps, cancel);
            return store is Bundle bundle ? BundleCheck.Follow(bundle, reader, tally, cancel) : Follow(reader, tally, cancel);
        });

        // What belongs to no chain counts against the first.
        foreach (var (straySite, sequence) in store.Strays(site))
        {
            var tally = tallies.Find(candidate => candidate.Chain.Site == straySite) ?? tallies[0];
            tally.Fault($"Job {StoredJob.IdOf(straySite, sequence)} {RecordCheck.Stray}, or there twice.");
        }

        if (store is Bundle whole)
            BundleCheck.CheckFiles(whole, reader, tallies[0], cancel);
        return [.. tallies.Zip(ends, (tally, end) => tally.Finish(end))];
    }

    /// <returns>The last job's number.</returns>
    private static long Follow(JobReader reader, Tally tally, CancellationToken cancel)
    {
        var chain = tally.Chain;
        var last = chain.First == 1 ? Head.Genesis : null;
        var anchor = last;
        var isPruningRecorded = chain.First == 1;
        tally.Pass(Head.Genesis);
        try
        {
            foreach (var job in reader.Store.Walk(chain.Site, chain.First, cancel).TakeWhile(job => job.Sequence <= chain.Head.Sequence))
            {
                last ??= anchor = new(chain.First - 1, job.Previous);
                var followsGap = job.Sequence > last.Sequence + 1;
                if (followsGap)
                    tally.Fault(Gap(reader.Store, tally, last.Sequence + 1, job.Sequence - 1));
                var isSound = tally.Check(job, reader);
                if (isSound && !followsGap && job.Facts.Kind != JobKinds.Salvage && job.Previous != last.Hash)
                    tally.Fault($"Job {job.Id} does not follow the job before it: one of the two was replaced.");
                if (isSound && job.Facts.Kind == JobKinds.Prune)
                    isPruningRecorded |= anchor == PrunedThrough(reader.Parts.Bytes(job));
                tally.Pass(last);
                last = new(job.Sequence, job.Hash);
                tally.Pass(last);
            }
        }
        catch (ArchiveException e)
        {
            tally.Fault($"Jobs from {(last?.Sequence ?? 0) + 1} on cannot be read. {e.Message}");
        }

        last ??= new(chain.First - 1, "");
        if (last.Sequence < chain.Head.Sequence)
            tally.Fault(Gap(reader.Store, tally, last.Sequence + 1, chain.Head.Sequence));
        else if (!tally.HasFaults && last != chain.Head)
            tally.Fault($"{tally.Name(last.Sequence)} is not the job that the chain ended with.");
        if (!isPruningRecorded)
            tally.FaultFirst($"{tally.Name(1)} is missing, and all up to {chain.First - 1}, with no record of pruning them.");
        return last.Sequence;
    }

    private static Head? PrunedThrough(byte[] record)
    {
        try
        {
            return JsonSerializer.Deserialize(record, ArchiveJson.Default.Pruning) is { } pruning
                ? new(pruning.Through, pruning.Hash)
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static string Gap(IJobStore store, Tally tally, long first, long last)
    {
        var rest = last > first ? $", and all up to {last}" : "";
        try
        {
            store.Get(StoredJob.IdOf(tally.Chain.Site, first));
            return $"{tally.Name(first)} is missing{rest}.";
        }
        catch (ArchiveException)
        {
            return $"{tally.Name(first)} cannot be read{rest}.";
        }
    }
}
